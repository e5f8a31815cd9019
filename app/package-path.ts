import { fileURLToPath } from "node:url";

/** A file that ships with the package, whether this runs from app/ or from dist/app/. */
export function packagePath(path: string): string {
  const root = import.meta.url.endsWith(".ts") ? "../" : "../../";
  return fileURLToPath(new URL(root + path, import.meta.url));
}
