import { PageCutter, type Reader, type Transaction } from '../database.js'
import { sql, valuesOf, type Statement } from '../sql.js'
import type { Answer, Query } from './batch.js'

/** Sends one query, and translates its failure. */
export type Send = (query: Query) => Promise<Answer>

const LOCK = sql<{ name: string }>('select pg_advisory_xact_lock(hashtextextended(:name, 0))')

/** What a transaction does with its statements. */
export interface Channel {
  send: Send
  queue: (query: Query) => void
  script: (text: string) => Promise<void>
}

function queryOf(statement: Statement<never, unknown>, params: object): Query {
  const { name, postgres } = statement
  return { name, text: postgres.text, values: valuesOf(postgres, params) }
}

/** Leaves out the rows after the one that the page stops at, so that they are never fetched. */
function withinBytes({ name, text, values = [] }: Query, bytes: number): Query {
  return {
    name: name && `${name}-sized`,
    text: `select * from (
             select *, sum(size) over (rows between unbounded preceding and 2 preceding) as earlier
             from (${text}) listed) sized
           where coalesce(earlier, 0) <= $${values.length + 1}`,
    values: [...values, bytes],
  }
}

export function readerOn(send: Send, sendLookup = send): Reader {
  const rows = async <Row>(query: Query): Promise<Row[]> => (await send(query)).rows as Row[]
  return {
    dialect: 'postgres',
    one: async <Row>(statement: Statement<never, Row>, params: object) =>
      (await sendLookup(queryOf(statement, params))).rows[0] as Row | undefined,
    all: (statement, params) => rows(queryOf(statement, params)),
    async page<Params extends { limit: number }, Row>(
      statement: Statement<Params, Row>,
      params: Params,
      maxBytes?: number,
    ) {
      const query = queryOf(statement, { ...params, limit: params.limit + 1 })
      const sized = maxBytes === undefined ? query : withinBytes(query, maxBytes)
      const cutter = new PageCutter<Row>(params.limit, maxBytes)
      for (const row of await rows<Row>(sized)) if (!cutter.offer(row)) break
      return cutter.page()
    },
  }
}

export function transactionOn(
  { send, queue, script }: Channel,
  beforeCommit: Transaction['beforeCommit'],
): Transaction {
  const blind = (statement: Statement<never, unknown>, params: object): Query =>
    Object.assign(queryOf(statement, params), { blind: true })
  return {
    ...readerOn(send),
    async run(statement, params) {
      const { tag } = await send(blind(statement, params))
      return Number(/\d+$/.exec(tag)?.[0] ?? 0)
    },
    queue: (statement, params) => queue(blind(statement, params)),
    script: (forms) => script(forms.postgres),
    async lock(name) {
      await send(blind(LOCK, { name }))
    },
    beforeCommit,
  }
}
