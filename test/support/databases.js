import { randomBytes } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import pg from 'pg'
import root from 'tap'
import { startPostgres } from './postgres.js'

export const ENGINES = ['sqlite', 'postgres']

// `npm test` starts one server for all files. A file that is run by itself starts its own.
let ownServer
root.teardown(async () => (await ownServer)?.remove())

async function serverUrl() {
  return process.env.TEST_DATABASE_URL ?? (await (ownServer ??= startPostgres())).url
}

/** Runs SQL on PostgreSQL, past the service, and gives the rows. */
export async function queryPostgres(url, text, values) {
  const client = new pg.Client(url)
  await client.connect()
  try {
    return (await client.query(text, values)).rows
  } finally {
    await client.end()
  }
}

const pools = new Map()

/** Like `queryPostgres`, on a connection that lingers for the next call: a new one costs far more. */
export async function queryPostgresOften(url, text) {
  if (!pools.has(url)) {
    const pool = new pg.Pool({
      connectionString: url,
      idleTimeoutMillis: 2000,
      allowExitOnIdle: true,
    })
    // A server that has gone takes the idle connection with it, which fails no test.
    pools.set(
      url,
      pool.on('error', () => {}),
    )
  }
  return (await pools.get(url).query(text)).rows
}

/** A folder that is removed after the test. */
export function scratchFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), 'postern-test-'))
  t.teardown(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** The location of a new, empty database: a file, or a schema of its own. */
export async function freshDatabase(t, engine) {
  if (engine === 'sqlite') return join(scratchFolder(t), 'test.db')
  const server = await serverUrl()
  const schema = `test_${randomBytes(8).toString('hex')}`
  await queryPostgresOften(server, `create schema ${schema}`)
  t.teardown(() => queryPostgresOften(server, `drop schema ${schema} cascade`))
  const url = new URL(server)
  url.searchParams.set('options', `-c search_path=${schema}`)
  return url.href
}

/** The same PostgreSQL database, with one more setting such as `lock_timeout=50`. */
export function withOption(location, option) {
  const url = new URL(location)
  url.searchParams.set('options', `${url.searchParams.get('options')} -c ${option}`)
  return url.href
}

/** The same PostgreSQL database, with more parameters in its URL. */
export const withParameters = (location, parameters) =>
  `${location}&${new URLSearchParams(parameters)}`

/** Declares a test once for each engine. */
export function onBothEngines(t, name, test) {
  for (const engine of ENGINES) t.test(`${name} (${engine})`, (t) => test(t, engine))
}
