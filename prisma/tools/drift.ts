import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum } from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import pg from 'pg';
import { packageRoot } from '../../src/package-root.js';

export interface SchemaFile {
  path: string;
  content: string;
}

const schemaFolder = join(packageRoot, 'prisma');

/** Catalog types that the adapter does not know, `"char"` and `name[]`, and the text types to read them as. */
const CATALOG_TYPES: Record<number, number> = { 18: 25, 1003: 1009 };

export function readSchema(): SchemaFile[] {
  return readdirSync(schemaFolder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.prisma'))
    .map((path) => ({ path, content: readFileSync(join(schemaFolder, path), 'utf8') }));
}

/** The SQL that would make the database at `url` match the schema, by Prisma's own engine. Empty if it does. */
export async function findDrift(url: string, files: SchemaFile[] = readSchema()): Promise<string> {
  const pool = catalogReadingPool(url);
  try {
    const engine = await loadEngine().new(
      { datamodels: files.map(({ path, content }) => [path, content]) },
      () => {},
      bindMigrationAwareSqlAdapterFactory(new CatalogReader(pool)),
    );
    const { exitCode, stdout } = await engine.diff({
      from: { tag: 'schemaDatasource', files, configDir: schemaFolder },
      to: { tag: 'schemaDatamodel', files },
      script: true,
      exitCode: true,
      filters: { externalTables: [], externalEnums: [] },
    });
    return exitCode === 0 ? '' : String(stdout);
  } finally {
    await pool.end();
  }
}

/** The engine insists that this one column is a character, a type that the adapter never reports. */
class CatalogReader extends PrismaPg {
  override async connect(): ReturnType<PrismaPg['connect']> {
    const adapter = await super.connect();
    const queryRaw = adapter.queryRaw.bind(adapter);
    adapter.queryRaw = async (query) => {
      const result = await queryRaw(query);
      const column = result.columnNames.indexOf('constraint_type');
      if (column >= 0) result.columnTypes[column] = ColumnTypeEnum.Character;
      return result;
    };
    return adapter;
  }
}

function catalogReadingPool(url: string): pg.Pool {
  const pool = new pg.Pool({ connectionString: url });
  pool.on('connect', (client) => {
    (client as unknown as pg.Client).connection.prependListener('rowDescription', ({ fields }) => {
      for (const field of fields) field.dataTypeID = CATALOG_TYPES[field.dataTypeID] ?? field.dataTypeID;
    });
  });
  return pool;
}

let engineLoaded = false;

/** The package's own entry imports the `.wasm` file as a module, which only bundlers can do. */
function loadEngine(): typeof bindings.SchemaEngine {
  if (!engineLoaded) {
    const folder = dirname(createRequire(import.meta.url).resolve('@prisma/schema-engine-wasm'));
    const module = new WebAssembly.Module(readFileSync(join(folder, 'schema_engine_bg.wasm')));
    const { exports } = new WebAssembly.Instance(module, { './schema_engine_bg.js': bindings });
    bindings.__wbg_set_wasm(exports);
    (exports.__wbindgen_start as () => void)();
    engineLoaded = true;
  }
  return bindings.SchemaEngine;
}
