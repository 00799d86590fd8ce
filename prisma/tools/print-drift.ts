import { createTestDatabase } from '../../test/support/database.js';
import { findDrift } from './drift.js';

const db = await createTestDatabase();
try {
  process.stdout.write(await findDrift(db.url));
} finally {
  await db.close();
}
