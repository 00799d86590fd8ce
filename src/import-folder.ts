import { readdirSync } from 'node:fs';
import { parse } from 'node:path';

/**
 * Imports every module below a folder, in name order, so that adding a route, field or command is
 * adding a file. If one is named `only`, it alone is imported.
 */
export async function importFolder<Module>(folder: URL, only?: string): Promise<Module[]> {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.[jt]s$/.test(name),
  );
  const named = files.filter((file) => parse(file).name === only);
  const modules: Module[] = [];
  for (const file of named.length > 0 ? named : files.sort())
    modules.push(await import(new URL(file, folder).href));
  return modules;
}
