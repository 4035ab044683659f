import { readdir } from 'node:fs/promises'
import { getPriority, setPriority } from 'node:os'
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8'
import { MEBIBYTE } from '../base/limits.js'

// For a process that is the command's own. A program that embeds the service decides for itself.

/** Of each of its two halves, which so end at 8 MiB. */
const YOUNG_BYTES = 6 * MEBIBYTE
const BELOW_THE_LOOP = 10
const LOWEST_PRIORITY = 19

/** V8 would let garbage reach four times the live heap on a machine with much memory. */
export function boundGarbage(): void {
  setFlagsFromString('--heap-growing-percent=50')
}

/**
 * V8 doubles the space for new objects while a process is busy, to 32 MB or more, and shrinks it at
 * rest. Its limit is fixed before a program starts, but its growth can be stopped and let go on.
 */
export function boundYoungHeap(): void {
  let factor = 2
  function look(): void {
    const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')
    const wanted = young && young.space_used_size + young.space_available_size > YOUNG_BYTES ? 1 : 2
    if (wanted !== factor) setFlagsFromString(`--semi-space-growth-factor=${(factor = wanted)}`)
  }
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
