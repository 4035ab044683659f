import { setTimeout as sleep } from 'node:timers/promises'
import { unavailable, UsageError, whyUnwritable } from '../../base/errors.js'
import type { Database, Reader, Revision } from '../database.js'
import { IN_MEMORY } from '../location.js'
import { sql } from '../sql.js'
import { checkpointsOn } from './checkpoint.js'
import { Connection } from './connection.js'
import { prepareFile } from './file.js'
import { GroupCommit, STUCK } from './group-commit.js'
import { createLongWork } from './long-work.js'
import { unlessDeadlocked } from './nesting.js'
import { patiently, readerOn, type Access } from './reader.js'

// A commit writes a whole page for each index that it touches, so small pages make it cheaper.
// The system caches the file as well, so a larger cache of our own would gain little.
const SETTINGS = `
  pragma page_size = 2048;
  pragma cache_size = -8000;
  pragma wal_autocheckpoint = 0;
  pragma journal_mode = wal;
  pragma synchronous = full;
  pragma fullfsync = on;
  pragma foreign_keys = on;
  pragma temp_store = memory;
  pragma journal_size_limit = 67108864;`

const DATA_VERSION = sql<object, { data_version: number }>('pragma data_version')

const FILE_SIZE = sql<object, { bytes: number }>(
  'select page_count * page_size as bytes from pragma_page_count, pragma_page_size',
)

/** No read of a smaller file takes long enough to be worth a thread. */
const LARGE_FILE_BYTES = 8 * 1024 * 1024

const READ_IN_WRITE =
  'A read of the database was awaited inside database.write. In memory there is one connection, ' +
  "so each would wait for the other: use the write's transaction"

const LOOK_AGAIN_MS = 100

async function connect(path: string, mustExist: boolean): Promise<Connection> {
  let connection: Connection | undefined
  try {
    if (path !== IN_MEMORY) prepareFile(path, mustExist)
    const { native } = (connection = new Connection(path))
    await patiently(() => native.exec(SETTINGS))
    return connection
  } catch (error) {
    connection?.native.close()
    throw new UsageError(`Cannot open the database ${path}: ${whyUnwritable(error)}.`)
  }
}

/** Every commit voids the pages that it has cached, so it needs few. */
function openSpare(path: string): Connection {
  const connection = new Connection(path, { readonly: true })
  connection.native.pragma('cache_size = -1000')
  return connection
}

export async function openSqlite(path: string, mustExist: boolean): Promise<Database> {
  const main = await connect(path, mustExist)
  const longWork = createLongWork(path)
  // Of its own, or every write would wait with it for a long read.
  const apart = createLongWork(path)
  const writer = new GroupCommit(main, checkpointsOn(main, longWork))
  let spare: Connection | undefined
  let isLarge = false
  let closed = false

  // Reads share the writer's connection and its warm cache, except while it holds uncommitted
  // rows. Then a file is read through a second connection; memory has none, so its reads wait.
  const onFile: Access = (call) =>
    patiently(() => call(writer.open ? (spare ??= openSpare(path)) : main))
  const afterWrite: Access = async (call) => {
    while (writer.open) {
      if (writer.stuck) throw unavailable(STUCK)
      await Promise.race([writer.open, sleep(LOOK_AGAIN_MS)])
    }
    return patiently(() => call(main))
  }
  const inMemory: Access = (call) => unlessDeadlocked(writer, afterWrite(call), READ_IN_WRITE)

  function readRevision(): Revision {
    const others = main.one(DATA_VERSION, {})?.data_version ?? 0
    const any = `${others}.${writer.commits}`
    return { any, edits: any, unlogged: `${others}.${writer.unloggedCommits}` }
  }

  const here = readerOn(path === IN_MEMORY ? inMemory : onFile)

  async function readerForLong(): Promise<Pick<Reader, 'all' | 'page'>> {
    if (path === IN_MEMORY) return here
    isLarge ||= ((await here.one(FILE_SIZE, {}))?.bytes ?? 0) > LARGE_FILE_BYTES
    return isLarge && !closed ? longWork : here
  }

  return {
    ...here,

    all: (statement, params) =>
      statement.long
        ? readerForLong().then((reader) => reader.all(statement, params))
        : here.all(statement, params),

    page: (statement, params, maxBytes) =>
      statement.long
        ? readerForLong().then((reader) => reader.page(statement, params, maxBytes))
        : here.page(statement, params, maxBytes),

    write(work, options) {
      // Work in slices would otherwise keep the writer busy, and the process alive, to its end.
      if (closed) {
        return Promise.reject(
          unavailable('The database is unavailable', new Error('It was closed')),
        )
      }
      return writer.write(work, options)
    },

    ...(path !== IN_MEMORY && {
      runApart: ({ sqlite }) => writer.between(() => apart.write(sqlite.text)),
    }),

    async snapshot(work) {
      if (path === IN_MEMORY) return writer.write(work)
      const connection = new Connection(path, { readonly: true })
      try {
        connection.native.exec('begin')
        // The view is fixed by the first read, not by `begin`.
        await patiently(() => connection.one(DATA_VERSION, {}))
        return await work(readerOn((call) => patiently(() => call(connection))))
      } finally {
        connection.native.close()
      }
    },

    revision: () => patiently(readRevision),

    async checkWriter() {
      if (writer.stuck) throw unavailable(STUCK)
    },

    async close() {
      closed = true
      await Promise.all([writer.finish(), longWork.close()])
      await apart.close()
      spare?.native.close()
      main.native.close()
    },
  }
}

/** Copies a live database into an empty file, from one read transaction that blocks no writer. */
export async function copySqlite(path: string, target: string): Promise<void> {
  const { native } = await connect(path, true)
  try {
    await patiently(() => native.prepare('vacuum into ?').run(target))
  } finally {
    native.close()
  }
}
