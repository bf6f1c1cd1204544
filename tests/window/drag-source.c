// A small window at the edge of the screen, from which the file that it is given can be dragged, as from a file manager.
#include <gtk/gtk.h>

static void give(GtkWidget *widget, GdkDragContext *drag, GtkSelectionData *data, guint info, guint time, char *path) {
  char *uris[] = {g_filename_to_uri(path, NULL, NULL), NULL};
  gtk_selection_data_set_uris(data, uris);
}

int main(int argc, char **argv) {
  gtk_init(&argc, &argv);
  GtkWidget *window = gtk_window_new(GTK_WINDOW_TOPLEVEL), *area = gtk_event_box_new();
  gtk_window_set_title(GTK_WINDOW(window), "Drag source");
  gtk_window_set_default_size(GTK_WINDOW(window), 140, 140);
  gtk_window_move(GTK_WINDOW(window), 1300, 0);
  gtk_container_add(GTK_CONTAINER(window), area);
  gtk_drag_source_set(area, GDK_BUTTON1_MASK, NULL, 0, GDK_ACTION_COPY);
  gtk_drag_source_add_uri_targets(area);
  g_signal_connect(area, "drag-data-get", G_CALLBACK(give), argv[1]);
  gtk_widget_show_all(window);
  gtk_main();
}
