import { readdir } from 'node:fs/promises'
import { getPriority, setPriority } from 'node:os'
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8'
import { MEBIBYTE } from '../base/limits.js'

// For a process that is the command's own. A program that embeds the service decides for itself.

/** Of each of its two halves. */
const YOUNG_BYTES = 8 * MEBIBYTE
const SURVIVOR_BYTES = 32_768
const BELOW_THE_LOOP = 10
const LOWEST_PRIORITY = 19

/** V8 would let garbage reach four times the live heap on a machine with much memory. */
export function boundGarbage(): void {
  setFlagsFromString('--heap-growing-percent=50')
}

/**
 * V8 would build a copy of `map` and its kin into each caller. The copy makes another kind of array than
 * the original, so every function that had met the first kind is compiled a second time. That doubles
 * the compiler's work during a server's first thousands of requests, which wait for it where cores are few.
 */
export function spareCompiler(): void {
  setFlagsFromString('--no-turbo-inline-array-builtins')
}

/** What one half holds, which is a little less than its size. */
function youngCapacity(): number {
  const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')
  return young ? young.space_used_size + young.space_available_size : Infinity
}

const isYoungGrown = (): boolean => youngCapacity() > 0.75 * YOUNG_BYTES

const growYoungBy = (factor: number): void =>
  setFlagsFromString(`--semi-space-growth-factor=${factor}`)

/** The space grows once as much as it holds has outlived a collection, if its limit allows. */
function growYoungAtOnce(): void {
  const start = youngCapacity()
  if (isYoungGrown()) return
  growYoungBy(2 ** Math.floor(Math.log2(YOUNG_BYTES / start)))
  const survivors: unknown[] = []
  while (youngCapacity() < 1.5 * start && survivors.length * SURVIVOR_BYTES < 4 * start) {
    survivors.push(new Array(SURVIVOR_BYTES / 8))
  }
}

/**
 * V8 doubles the space for new objects while a process is busy, to 32 MB or more, and shrinks it at
 * rest. Its limit is fixed before a program starts, but its growth can be stopped and let go on.
 * Loading the service is one long turn, in which nothing could stop it, so this comes before that.
 */
export function boundYoungHeap(): void {
  let factor: number | undefined
  function look(): void {
    const wanted = isYoungGrown() ? 1 : 2
    if (wanted !== factor) growYoungBy((factor = wanted))
  }
  growYoungAtOnce()
  look()
  setInterval(look, 200).unref()
}

/**
 * Node has eight threads that compile, collect, hash, compress and decode pictures. Where cores are
 * few, they would leave the event loop a ninth of one. Only Linux gives each its own priority.
 */
export async function favourEventLoop(): Promise<void> {
  if (process.platform !== 'linux') return
  try {
    const priority = Math.min(getPriority() + BELOW_THE_LOOP, LOWEST_PRIORITY)
    // Not synchronously: this also starts the four that Node leaves until their first task.
    for (const thread of (await readdir('/proc/self/task')).map(Number)) {
      if (thread !== process.pid) setPriority(thread, priority)
    }
  } catch {
    // A sandbox may hide the threads, or refuse. They then stay as they are.
  }
}
