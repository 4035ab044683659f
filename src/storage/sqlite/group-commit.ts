import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import { unavailable } from '../../base/errors.js'
import { MAX_WAITING, OVERLOADED, PATIENCE_MS, type Transaction } from '../database.js'
import type { WriteOptions } from '../database.js'
import { sql } from '../sql.js'
import type { Checkpoint } from './checkpoint.js'
import { isBusy, translate, type Connection } from './connection.js'
import { asOuter, unlessDeadlocked } from './nesting.js'
import { RETRY_MS, transactionOn } from './reader.js'
import { letOthersIn } from './turn.js'

const MAX_GROUP = 256

// While other requests keep the process busy, commits are spaced out so that they take a ninth of
// its time at most, and more writes share each. An idle process commits at once.
const PAUSE_PER_COMMIT_MS = 8
const LONGEST_PAUSE_MS = 10
const IDLE_TURN_MS = 0.02

// A transaction that begins as a read cannot wait for the lock when it turns into a write.
const BEGIN = sql('begin immediate')
const COMMIT = sql('commit')
const ROLLBACK = sql('rollback')
const SAVEPOINT = sql('savepoint write')
const RELEASE = sql('release write')
const UNDO = sql('rollback to write')

const WATCH_MS = 100

// After work that took this long, other requests get a turn before the flush adds to their wait.
const LONG_WORK_MS = 15

export const STUCK = 'The database is held by a write that does not end; try again shortly'

const NESTED =
  'database.write was awaited inside another database.write. SQLite has one writer, so each ' +
  "would wait for the other: use the outer write's transaction"

type Work = (tx: Transaction) => Promise<unknown>

interface Write {
  work: Work
  watchNesting: boolean
  logged: boolean
  bulky: boolean
  deadline: number
  /** Its caller has been told that it failed, so nothing of it may be committed. */
  abandoned: boolean
  resolve: (result: unknown) => void
  reject: (error: unknown) => void
}

/**
 * Writes that arrive together share one commit, and so one flush to disk. Each runs in its own
 * savepoint, so a failure undoes that write alone. None is answered before the commit.
 */
export class GroupCommit {
  /** Counts the commits made here, which SQLite's own `data_version` leaves out. */
  commits = 0
  /** Counts those of them that had a write which was not `logged`. */
  unloggedCommits = 0
  /** Set while the connection holds uncommitted rows; resolves when it holds none. */
  open: Promise<void> | undefined

  readonly #connection: Connection
  readonly #checkpoint: Checkpoint
  readonly #tx: Transaction
  readonly #waiting: Write[] = []
  readonly #deferred: [Write, Work][] = []
  readonly #interludes: (() => Promise<void>)[] = []
  #group: Write[] = []
  #running: { write: Write; since: number } | undefined
  #draining: Promise<void> | undefined
  #pauseUntil = 0

  constructor(connection: Connection, checkpoint: Checkpoint) {
    this.#connection = connection
    this.#checkpoint = checkpoint
    this.#tx = transactionOn(connection, (work) => {
      if (this.#running) this.#deferred.push([this.#running.write, work])
    })
  }

  /** One write has kept the connection for longer than the others wait. */
  get stuck(): boolean {
    return this.#running !== undefined && performance.now() - this.#running.since > PATIENCE_MS
  }

  write<Result>(
    work: (tx: Transaction) => Promise<Result>,
    { watchNesting = false, logged = false, bulky = false }: WriteOptions = {},
  ): Promise<Result> {
    if (this.#waiting.length >= MAX_WAITING) return Promise.reject(unavailable(OVERLOADED))
    let write: Write
    const result = new Promise<unknown>((resolve, reject) => {
      const deadline = performance.now() + PATIENCE_MS
      write = { work, watchNesting, logged, bulky, deadline, abandoned: false, resolve, reject }
      this.#waiting.push(write)
      this.#draining ??= this.#drain()
    }) as Promise<Result>
    return unlessDeadlocked(this, result, NESTED, () => (write.abandoned = true))
  }

  /** Runs `work` between two commits, so that it can have the lock without racing for it. */
  between(work: () => Promise<void>): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#interludes.push(() => work().then(resolve, reject))
      this.#draining ??= this.#drain()
    })
  }

  async finish(): Promise<void> {
    await this.#draining
  }

  async #drain(): Promise<void> {
    const watch = setInterval(() => this.#refuseBehindStuck(), WATCH_MS)
    while (this.#waiting.length + this.#interludes.length > 0) {
      await this.#interludes.shift()?.()
      if (this.#waiting.length === 0) continue
      await this.#gather()
      const began = performance.now()
      try {
        this.#connection.run(BEGIN, {})
      } catch (error) {
        this.#refuseWaiting(error)
        await sleep(RETRY_MS)
        continue
      }
      const group = this.#waiting.splice(0, MAX_GROUP)
      // Deferred by a tick, so that `open` is set before the first write runs.
      this.open = Promise.resolve(group).then(this.#commit)
      await this.open
      const ended = performance.now()
      this.#pauseUntil = ended + Math.min((ended - began) * PAUSE_PER_COMMIT_MS, LONGEST_PAUSE_MS)
      await this.#checkpoint(group.some(({ bulky }) => bulky))
    }
    clearInterval(watch)
    this.#draining = undefined
  }

  async #gather(): Promise<void> {
    for (let before = performance.now(); ;) {
      await nextTurn()
      const now = performance.now()
      if (now >= this.#pauseUntil || now - before < IDLE_TURN_MS) return
      before = now
    }
  }

  /** Another process's lock is waited for, up to each write's deadline. */
  #refuseWaiting(error: unknown): void {
    const now = isBusy(error) ? performance.now() : Infinity
    while ((this.#waiting[0]?.deadline ?? Infinity) < now) {
      this.#waiting.shift()?.reject(translate(error))
    }
  }

  /** The slow write itself may yet end, so it is left alone. */
  #refuseBehindStuck(): void {
    if (!this.stuck) return
    const now = performance.now()
    const overdue = this.#group.filter(
      (write) => write !== this.#running?.write && !write.abandoned,
    )
    while ((this.#waiting[0]?.deadline ?? Infinity) < now)
      overdue.push(...this.#waiting.splice(0, 1))
    for (const write of overdue) {
      write.abandoned = true
      write.reject(unavailable(STUCK, new Error(`A write has run for over ${PATIENCE_MS} ms`)))
    }
  }

  #run(write: Write, work: Work): Promise<unknown> {
    this.#running = { write, since: performance.now() }
    return write.watchNesting ? asOuter(this, () => work(this.#tx)) : work(this.#tx)
  }

  readonly #commit = async (group: Write[]): Promise<void> => {
    const connection = this.#connection
    const began = performance.now()
    this.#group = group
    try {
      const answers = new Map<Write, () => void>()
      for (const write of group)
        if (!write.abandoned) answers.set(write, await this.#attempt(write))
      for (const [write, work] of this.#deferred) await this.#run(write, work)
      if (performance.now() - began > LONG_WORK_MS) await letOthersIn()
      // One that ran before a stuck write cannot be undone without it.
      if (group.some((write) => write.abandoned && answers.has(write))) throw unavailable(STUCK)
      connection.run(COMMIT, {})
      this.commits++
      if (group.some((write) => !write.logged)) this.unloggedCommits++
      for (const answer of answers.values()) answer()
    } catch (error) {
      for (const write of group) write.reject(translate(error))
      this.#rollBack()
    } finally {
      this.#deferred.length = 0
      this.#group = []
      this.#running = undefined
      this.open = undefined
    }
  }

  /** A connection that cannot roll back is closed, so that nobody reads what it failed to commit. */
  #rollBack(): void {
    const connection = this.#connection
    try {
      if (connection.native.inTransaction) connection.run(ROLLBACK, {})
    } catch {
      connection.native.close()
    }
  }

  /** Gives the write's answer. Even a refusal waits, as it may rest on another write of the group. */
  async #attempt(write: Write): Promise<() => void> {
    const connection = this.#connection
    const deferredBefore = this.#deferred.length
    connection.run(SAVEPOINT, {})
    try {
      const result = await this.#run(write, write.work)
      connection.run(RELEASE, {})
      return () => write.resolve(result)
    } catch (error) {
      if (!connection.native.inTransaction) throw error
      connection.run(UNDO, {})
      connection.run(RELEASE, {})
      this.#deferred.length = deferredBefore
      return () => write.reject(translate(error))
    }
  }
}
