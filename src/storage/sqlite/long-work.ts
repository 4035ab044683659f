import { Worker } from 'node:worker_threads'
import { unavailable } from '../../base/errors.js'
import { execArgvFor } from '../../base/threads.js'
import type { Page } from '../../base/page.js'
import { MAX_WAITING, OVERLOADED, PATIENCE_MS, type Reader } from '../database.js'
import type { Statement } from '../sql.js'
import { bind, translate } from './connection.js'
import { rowMaker } from './rows.js'
import type { Answer, Question, Rows } from './long-work-thread.js'

export interface LongWork extends Pick<Reader, 'all' | 'page'> {
  /** Gives false if no thread runs. It waits for the checkpoint, unless reads come before that. */
  checkpoint(): Promise<boolean>
  /** Runs a script on a writable connection of the thread's. */
  write(script: string): Promise<void>
  close(): Promise<void>
}

interface Waiting {
  resolve: (answer: Answer) => void
  reject: (error: unknown) => void
}

function startThread(path: string): Worker {
  const isSource = import.meta.url.endsWith('.ts')
  const file = new URL(`long-work-thread.${isSource ? 'ts' : 'js'}`, import.meta.url)
  return new Worker(file, { workerData: path, execArgv: execArgvFor(file) })
}

/**
 * What may take long on a file, one after another, in a thread: reads, checkpoints and merges.
 * That starts with the first of them, and holds the process only while one is under way.
 */
export function createLongWork(path: string): LongWork {
  const waiting: Waiting[] = []
  let thread: Worker | undefined
  let checkpointing: Promise<unknown> | undefined
  let closing = false

  function start(): Worker {
    const started = startThread(path)
    let cause: unknown
    started.on('error', (error) => (cause = error))
    started.on('message', (answer: Answer) => {
      waiting.shift()?.resolve(answer)
      if (waiting.length === 0 && !closing) started.unref()
    })
    // The next read starts another.
    return started.on('exit', () => {
      thread = undefined
      const error = unavailable('The database is unavailable', cause)
      for (const { reject } of waiting.splice(0)) reject(error)
    })
  }

  async function ask(question: Question | string): Promise<Rows> {
    thread ??= start()
    thread.postMessage(question)
    thread.ref()
    const answer = await new Promise<Answer>((resolve, reject) => waiting.push({ resolve, reject }))
    if (answer === 'overdue') throw unavailable(OVERLOADED)
    if ('code' in answer) throw translate(Object.assign(new Error(answer.message), answer))
    return answer
  }

  async function read<Row>(
    statement: Statement<never, Row>,
    params: object,
    limit = Infinity,
    maxBytes = Infinity,
  ): Promise<Page<Row>> {
    if (waiting.length >= MAX_WAITING) throw unavailable(OVERLOADED)
    const values = bind(statement, params)
    const deadline = Date.now() + PATIENCE_MS
    const question: Question = { text: statement.sqlite.text, values, limit, maxBytes, deadline }
    const answer = await ask(question)
    const items = answer.rows.map(rowMaker(answer.columns)) as Row[]
    return { items, more: answer.more }
  }

  return {
    all: async (statement, params) => (await read(statement, params)).items,

    page: (statement, params, maxBytes) =>
      read(statement, { ...params, limit: params.limit + 1 }, params.limit, maxBytes),

    async checkpoint() {
      if (thread === undefined || closing) return false
      const isNext = waiting.length === 0
      const ended = (): void => (checkpointing = undefined)
      checkpointing ??= ask('pragma wal_checkpoint(passive)').then(ended, ended)
      if (isNext) await checkpointing
      return true
    },

    async write(script) {
      await ask(script)
    },

    async close() {
      closing = true
      // A thread cannot be cut off within a statement, so it is asked to end.
      thread?.ref()
      thread?.postMessage(null)
      await new Promise((resolve) => thread?.once('exit', resolve) ?? resolve(0))
    },
  }
}
