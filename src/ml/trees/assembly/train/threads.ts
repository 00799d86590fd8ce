// Fork and join. The leading thread posts numbered tasks and works on them too, so a helper that is
// slow to start or to wake costs nothing. Module variables are private to a thread; memory is shared.
import { CACHE_LINE_BYTES, WORKSPACE_ADDRESS } from './memory';
import { Scratch, work } from './workspace';

/** Some tens of microseconds: it bridges the gap between two steps, yet soon frees a contended core. */
const SPINS_BEFORE_SLEEP: i32 = 50_000;

const UNCLAIMED: usize = WORKSPACE_ADDRESS - CACHE_LINE_BYTES;
const UNFINISHED: usize = UNCLAIMED - CACHE_LINE_BYTES;
const TASK: usize = UNFINISHED - CACHE_LINE_BYTES;
const TASK_COUNT: usize = TASK + 4;
const ARGUMENT: usize = TASK + 8;
const HAS_FAILED: usize = TASK + 12;

let thisThread: i32 = 0;

export function scratch(): Scratch {
  return work.scratches[thisThread];
}

export function resetThreads(): void {
  atomic.store<i32>(UNCLAIMED, 0);
  atomic.store<i32>(HAS_FAILED, 0);
}

/** Runs `task` for each index below `count`, starting them in order, and returns when all are done. */
export function parallel<Argument>(
  task: (index: i32, argument: Argument) => void,
  count: i32,
  argument: Argument,
): void {
  store<u32>(TASK, task.index);
  store<i32>(TASK_COUNT, count);
  store<Argument>(ARGUMENT, argument);
  atomic.store<i32>(UNFINISHED, count);
  atomic.store<i32>(UNCLAIMED, count);
  if (count > 1 && work.threads > 1) atomic.notify(UNCLAIMED, count - 1);
  runTasks();
  for (let left = atomic.load<i32>(UNFINISHED); left > 0; left = atomic.load<i32>(UNFINISHED)) {
    awaitChange(UNFINISHED, left);
  }
  if (atomic.load<i32>(HAS_FAILED)) unreachable();
}

/** A helper's whole life. It is ended from outside. */
export function help(thread: i32): void {
  thisThread = thread;
  while (true) {
    awaitChange(UNCLAIMED, 0);
    runTasks();
  }
}

/** Called by a helper whose task trapped, so that the leading thread fails rather than waits for ever. */
export function abandonTask(): void {
  atomic.store<i32>(HAS_FAILED, 1);
  finishTask();
}

function runTasks(): void {
  for (let left = atomic.load<i32>(UNCLAIMED); left > 0; left = atomic.load<i32>(UNCLAIMED)) {
    if (atomic.cmpxchg<i32>(UNCLAIMED, left, left - 1) !== left) continue;
    // Read only after the claim: until this task finishes, no other step can be posted.
    call_indirect<void>(load<u32>(TASK), load<i32>(TASK_COUNT) - left, load<u32>(ARGUMENT));
    finishTask();
  }
}

function finishTask(): void {
  if (atomic.sub<i32>(UNFINISHED, 1) === 1 && thisThread !== 0) atomic.notify(UNFINISHED, 1);
}

function awaitChange(address: usize, value: i32): void {
  for (let spin = 0; spin < SPINS_BEFORE_SLEEP; spin++) {
    if (atomic.load<i32>(address) !== value) return;
  }
  atomic.wait<i32>(address, value, -1);
}
