import { NotFoundError } from '../../errors.js';
import type { Database } from '../database.js';
import type { Prisma, Schedule } from '../generated/client.js';

export function listSchedules(db: Database, dueBy?: Date): Promise<Schedule[]> {
  return db.prisma.schedule.findMany({ where: { nextRunAt: { lte: dueBy } }, orderBy: { name: 'asc' } });
}

export function putSchedule(db: Database, schedule: Prisma.ScheduleCreateInput): Promise<Schedule> {
  return db.prisma.schedule.upsert({ where: { name: schedule.name }, create: schedule, update: schedule });
}

/** Does nothing if the schedule has been changed or advanced since it was read. */
export async function advanceSchedule(db: Database, { name, nextRunAt }: Schedule, to: Date): Promise<void> {
  await db.prisma.schedule.updateMany({ where: { name, nextRunAt }, data: { nextRunAt: to } });
}

export async function deleteSchedule(db: Database, name: string): Promise<void> {
  const { count } = await db.prisma.schedule.deleteMany({ where: { name } });
  if (count === 0) throw new NotFoundError(`There is no schedule named "${name}".`);
}
