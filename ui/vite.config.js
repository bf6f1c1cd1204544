import tailwindcss from "@tailwindcss/vite";
import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  logLevel: "warn",
  plugins: [react(), tailwindcss()],
  // The files are read from the app's own binary, so their size costs no download.
  build: { chunkSizeWarningLimit: 1000, reportCompressedSize: false },
});
