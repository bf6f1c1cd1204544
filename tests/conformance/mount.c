/* Preloaded, this makes a folder behave as a poor network mount: renaming fails, and opening a placeholder hangs. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

int rename(const char *from, const char *to) {
  if (strstr(to, "/shared/")) return errno = EPERM, -1;
  return ((int (*)(const char *, const char *))dlsym(RTLD_NEXT, "rename"))(from, to);
}

int open64(const char *path, int flags, int mode) {
  while (strstr(path, "placeholder")) pause();
  return ((int (*)(const char *, int, int))dlsym(RTLD_NEXT, "open64"))(path, flags, mode);
}
