import type { Clock } from '../base/clock.js'
import type { Database } from '../storage/database.js'
import type { Change, Source, Subscriber } from './change.js'
import { changeLog, logOther } from './log.js'
import { Write } from './write.js'

export interface WriterOptions {
  database: Database
  clock: Clock
  subscribers: readonly Subscriber[]
  /** Told of an error that comes after a commit, and so can fail no write. */
  onFault: (error: unknown) => void
  /** Whether its writes may change more than they announce, as a program's own code in them may. */
  opaque?: boolean
}

/** The one way to a `Write`, and so to any `save`. */
export interface Writer {
  /** As `database.write`. Subscribers hear of what `work` saved once that is committed. */
  run<Result>(source: Source, work: (write: Write) => Promise<Result>): Promise<Result>
  /** Resolves when subscribers have dealt with all that they were told. */
  settled(): Promise<void>
}

export function createWriter(options: WriterOptions): Writer {
  const { database, clock, subscribers, onFault, opaque = false } = options
  const inside = [changeLog, ...subscribers.filter((each) => 'inside' in each)]
  const afterwards = subscribers.filter((each) => 'afterCommit' in each)
  const pending = new Set<Promise<unknown>>()

  function tell(subscriber: Subscriber, change: Change): void {
    try {
      const work = subscriber.afterCommit?.(change)
      if (!work) return
      const told = Promise.resolve(work)
        .catch(onFault)
        .finally(() => pending.delete(told))
      pending.add(told)
    } catch (error) {
      onFault(error)
    }
  }

  return {
    async run(source, work) {
      // Only the last attempt is the one that was committed.
      let changes: Change[] = []
      const result = await database.write(
        (tx) => {
          const write = new Write(tx, clock(), source, inside)
          changes = write.changes
          if (opaque) logOther(tx, write.now)
          return work(write)
        },
        { mayShare: true, logged: true },
      )
      for (const subscriber of afterwards) for (const change of changes) tell(subscriber, change)
      return result
    },

    async settled() {
      while (pending.size > 0) await Promise.all(pending)
    },
  }
}
