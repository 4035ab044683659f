import { parentPort, workerData } from 'node:worker_threads'
import BetterSqlite from 'better-sqlite3'
import { codeOf, messageOf } from '../../base/errors.js'
import { PageCutter, PATIENCE_MS } from '../database.js'

export interface Question {
  text: string
  values: unknown[]
  limit: number
  maxBytes: number
  /** A read whose turn has not come by then is not begun. */
  deadline: number
}

export interface Rows {
  columns: string[]
  rows: unknown[][]
  more: boolean
}

export type Answer =
  | Rows
  // An error would lose its code on the way to another thread.
  | { code: string; message: string }
  | 'overdue'

const connection = new BetterSqlite(workerData as string, { readonly: true, timeout: PATIENCE_MS })
connection.pragma('temp_store = memory')
const prepared = new Map<string, BetterSqlite.Statement<[unknown[]], unknown[]>>()

function answer({ text, values, limit, maxBytes, deadline }: Question): Answer {
  if (Date.now() > deadline) return 'overdue'
  const statement = prepared.get(text) ?? connection.prepare<[unknown[]], unknown[]>(text).raw()
  prepared.set(text, statement)
  const columns = statement.columns().map((column) => column.name)
  const size = columns.indexOf('size')
  const cutter = new PageCutter<{ values: unknown[]; size: number }>(limit, maxBytes)
  for (const row of statement.iterate(values)) {
    if (!cutter.offer({ values: row, size: Number(row[size] ?? 0) })) break
  }
  const { items, more } = cutter.page()
  return { columns, rows: items.map((row) => row.values), more }
}

function write(script: string): Answer {
  const writable = new BetterSqlite(workerData as string, {
    fileMustExist: true,
    timeout: PATIENCE_MS,
  })
  try {
    writable.exec(`pragma checkpoint_fullfsync = on; pragma temp_store = memory; ${script}`)
  } finally {
    writable.close()
  }
  return { columns: [], rows: [], more: false }
}

// A string is a script that writes.
parentPort?.on('message', (question: Question | string | null) => {
  if (question === null) {
    connection.close()
    parentPort?.close()
    return
  }
  try {
    parentPort?.postMessage(typeof question === 'string' ? write(question) : answer(question))
  } catch (error) {
    parentPort?.postMessage({ code: codeOf(error), message: messageOf(error) } satisfies Answer)
  }
})
