import { readdirSync } from 'node:fs';

/** Imports every module below a folder, in name order, so that adding a route, field or command is adding a file. */
export async function importFolder<Module>(folder: URL): Promise<Module[]> {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.[jt]s$/.test(name),
  );
  const modules: Module[] = [];
  for (const file of files.sort()) modules.push(await import(new URL(file, folder).href));
  return modules;
}
