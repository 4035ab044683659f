import Sqlite from 'better-sqlite3'
import { startApp } from '../support/app.js'
import { queryPostgresOften } from '../support/databases.js'

/** Two instances of the service on one database. */
export async function startPair(t, engine, options) {
  const first = await startApp(t, engine, options)
  return [first, await startApp(t, engine, { ...options, database: first.database })]
}

/** A sign-in from an address, which `inject` only pretends to come from. */
export function signIn(api, name, password, remoteAddress, headers) {
  const body = { name, password }
  return api.guest.request('POST', '/api/sessions', { body, remoteAddress, headers })
}

async function postgresTables(url) {
  const [{ tables }] = await queryPostgresOften(
    url,
    `select json_object_agg(tablename, query_to_xml(
       format('select * from %I t order by t::text', tablename), true, true, '')::text) as tables
     from pg_tables where schemaname = current_schema()`,
  )
  return tables
}

function sqliteTables(path) {
  const file = new Sqlite(path, { readonly: true })
  try {
    const stored = file.prepare("select name from sqlite_schema where type = 'table'").pluck().all()
    // The search index is merged in the background, so `postern_search_terms` stands in for its pages.
    const names = stored.filter((name) => !/^post_search_(?:data|idx)$/.test(name))
    const rowsOf = (name) => file.prepare(`select * from "${name}"`).all()
    return Object.fromEntries(
      names.map((name) => [name, rowsOf(name).map(JSON.stringify).join('\n')]),
    )
  } finally {
    file.close()
  }
}

// The log, and what is made of it in the background. None of them holds content.
const OF_CHANGES = /^postern_(?:changes|history|hidden)/

/** Every row of every table as text, by table, read past the service. An empty table is `''`. */
export async function tablesOf({ database }) {
  const read = database.startsWith('postgres') ? postgresTables : sqliteTables
  return Object.fromEntries(
    Object.entries(await read(database)).filter(([name]) => !OF_CHANGES.test(name)),
  )
}

/** How often each status occurs among these replies. */
export function tally(replies) {
  const counts = {}
  for (const { status } of replies) counts[status] = (counts[status] ?? 0) + 1
  return counts
}

/** The replies to `count` calls, made one after another. */
export async function inSequence(count, call) {
  const replies = []
  for (let index = 0; index < count; index++) replies.push(await call(index))
  return replies
}

/** A problem without the members that name the one request. */
export function essence({ status, body, headers }) {
  return {
    status,
    body: { ...body, instance: undefined, request_id: undefined },
    headers: Object.keys(headers).sort(),
  }
}
