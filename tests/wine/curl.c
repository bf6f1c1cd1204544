// Windows has curl, which the tests use as a browser, and Wine does not. This starts the host's, and cannot wait for it.
#include <process.h>

int _dowildcard = 0;

int main(int count, const char *const *arguments) {
  _spawnv(_P_NOWAIT, "Z:\\usr\\bin\\curl", arguments);
  return 0;
}
