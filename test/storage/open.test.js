import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { UsageError } from '../../src/base/errors.js'
import { openDatabase } from '../../src/storage/open.js'
import { configOf } from '../../src/storage/postgres/config.js'
import { sql } from '../../src/storage/sql.js'
import { freshDatabase, scratchFolder, withParameters } from '../support/databases.js'
import { open, openNumbers } from './numbers.js'

t.test('SQLite writes in WAL mode with synchronous=FULL, each time it is opened', async (t) => {
  const settingsOf = (database) =>
    database.write(async (tx) => ({
      ...(await tx.one(sql('pragma journal_mode'), {})),
      ...(await tx.one(sql('pragma synchronous'), {})),
      ...(await tx.one(sql('pragma foreign_keys'), {})),
    }))
  const expected = { journal_mode: 'wal', synchronous: 2, foreign_keys: 1 }
  const created = await openNumbers(t, 'sqlite')
  t.same(await settingsOf(created), expected)
  await created.close()
  // The driver is built to fall back to NORMAL for a file that is in WAL mode already.
  t.same(await settingsOf(await open(t, created.location)), expected)
})

t.test("SQLite's log is moved into the file, and so does not grow with the writes", async (t) => {
  const database = await openNumbers(t, 'sqlite')
  await database.write((tx) => tx.run(sql('create table blobs (bytes blob)'), {}))
  const add = sql('insert into blobs values (zeroblob(1000000))')
  for (let count = 0; count < 20; count++) await database.write((tx) => tx.run(add, {}))
  t.ok(statSync(`${database.location}-wal`).size < 6_000_000)
  t.ok(statSync(database.location).size > 14_000_000)
})

t.test('a new file and its log are private', async (t) => {
  const { location } = await openNumbers(t, 'sqlite')
  for (const end of ['', '-wal', '-shm']) t.equal(statSync(location + end).mode & 0o777, 0o600)
})

t.test('a location that cannot be opened gets one sentence, and is left as it was', async (t) => {
  const folder = scratchFolder(t)
  const notes = join(folder, 'notes.txt')
  writeFileSync(notes, 'Not a database. '.repeat(100))

  for (const [location, reason, options] of [
    [folder, /: it is a folder\.$/],
    [join(folder, 'missing/blog.db'), /: its folder does not exist\.$/],
    [join(folder, 'blog.db'), /: there is no such file\.$/, { mustExist: true }],
    [notes, /: it is not a SQLite database\.$/],
    ['mysql://me:hunter2@127.0.0.1/blog', /not a mysql:\/\/ URL\.$/],
    ['postgres://me:hunter2@127.0.0.1:port/blog', /PostgreSQL database: Invalid URL\.$/],
  ]) {
    const error = await openDatabase(location, options).catch((error) => error)
    t.ok(error instanceof UsageError, location)
    t.match(error.message, reason)
    t.notMatch(error.message, 'hunter2')
  }
  t.same(readdirSync(folder), ['notes.txt'])
  t.equal(readFileSync(notes, 'utf8'), 'Not a database. '.repeat(100))
})

const configWith = (query, env = {}) => configOf(`postgres://me@127.0.0.1/blog?${query}`, env)

t.test('a PostgreSQL URL is read as libpq reads it, and then the variables', async (t) => {
  const env = { PGHOST: '/run/postgresql', PGPORT: '6432', PGUSER: 'you', PGDATABASE: 'other' }
  t.has(configOf('postgresql://m%40e:p@s%s@[::1]:1,localhost/my%2Fblog', env), {
    addresses: [
      { host: '::1', port: 1 },
      { host: 'localhost', port: 5432 },
    ],
    client: { user: 'm@e', password: 'p@s%s', database: 'my/blog' },
  })
  t.has(configOf('postgres://me@/?dbname=blog&password=a+b', env), {
    addresses: [{ host: '/run/postgresql', port: 6432 }],
    client: { user: 'me', password: 'a b', database: 'blog' },
  })
  for (const [query, expected, env] of [
    ['lock_timeout=10s', { lockMs: 10_000 }],
    ['lock_timeout=10000', { lockMs: 10_000 }],
    ['lock_timeout=1.5min', { lockMs: 90_000 }],
    ['lock_timeout=0&statement_timeout=0', { lockMs: Infinity, silenceMs: Infinity }],
    [
      'options=-c%20lock_timeout%3D2s%20--statement-timeout=1h',
      { lockMs: 2000, silenceMs: 3_605_000 },
    ],
    ['', { options: { settings: { search_path: 'a, b' } } }, { PGOPTIONS: '-csearch_path=a,\\ b' }],
    ['connect_timeout=30', { connectMs: 30_000 }, { PGCONNECT_TIMEOUT: '2' }],
    ['keepalives_idle=7', { client: { keepAlive: true, keepAliveInitialDelayMillis: 7000 } }],
  ]) {
    t.has(configWith(query, env), expected, query)
  }
})

t.test('only a URL that asks for it gets TLS with less than the full check', async (t) => {
  const kindOf = (tls) =>
    !tls ? 'none' : tls.rejectUnauthorized === false || tls.checkServerIdentity ? 'weak' : 'full'
  for (const [query, expected, env] of [
    ['', 'none'],
    ['sslmode=disable', 'none', { PGSSLMODE: 'require' }],
    ...['require', 'verify-ca', 'verify-full', 'required'].map((m) => [`sslmode=${m}`, 'full']),
    ...['require', 'verify-ca'].map((PGSSLMODE) => ['uselibpqcompat=true', 'full', { PGSSLMODE }]),
    ...['ssl=true', 'sslrootcert=system', 'sslnegotiation=direct'].map((query) => [
      query,
      'full',
      { PGSSLMODE: 'disable' },
    ]),
    ['sslmode=no-verify', 'weak'],
    ['sslmode=prefer', 'weak,none'],
    ['sslmode=allow', 'none,weak'],
    ['', 'weak,none', { PGSSLMODE: 'prefer' }],
    ['', 'none', { PGSSLROOTCERT: '/not/there' }],
    ['ssl=false&sslmode=disable', 'none'],
    ['sslmode=require&uselibpqcompat=true', 'weak'],
    ['sslmode=prefer&uselibpqcompat=true', 'weak,none'],
    ['sslmode=allow&uselibpqcompat=true', 'none,weak'],
  ]) {
    t.equal(configWith(query, env).tls.attempts.map(kindOf).join(), expected, query)
  }
})

t.test('what has no effect and does no harm is ignored, and named', async (t) => {
  const usual = configWith('sslmode=require')
  for (const query of [
    'pgbouncer=true',
    'schema=public',
    'connection_limit=1',
    'supa=base-pooler.x',
    'sslaccept=strict',
    'sslsni=0',
    'connect_timeout=10s',
    'client_encoding=LATIN1',
    'target_session_attrs=master',
    'pool_mode=statement',
    'dbname=other',
    'constructor=1',
  ]) {
    const ignored = [query.split('=')[0]]
    t.strictSame(configWith(`sslmode=require&${query}`), { ...usual, ignored }, query)
  }
  for (const rest of ['&flag', '&host=', '#remark']) {
    t.strictSame(configWith(`sslmode=require${rest}`), usual, rest)
  }

  const warnings = t.capture(process, 'emitWarning')
  const url = await freshDatabase(t, 'postgres')
  await open(t, withParameters(url, { pgbouncer: true, schema: 'public', sslmode: 'prefer' }))
  t.strictSame(warnings.args(), [['These PostgreSQL parameters are ignored: pgbouncer, schema.']])
})

t.test('what it would do harm to ignore is refused by name', async (t) => {
  for (const query of [
    'ssl=false',
    'requiressl=1',
    'sslMode=require',
    'sslrootcert=system&sslmode=require',
    'sslmode=verify-ca&uselibpqcompat=true',
    'sslnegotiation=direct&sslmode=disable',
    'lock_timeout=soon',
    'statement_timeout=-1',
    'statement_timeout=25d',
    'port=65536',
    'gssencmode=require',
    'require_auth=scram-sha-256',
  ]) {
    t.throws(() => configWith(query), new RegExp(query.split('=')[0]), query)
  }
  for (const name of ['PGSSLMODE', 'PGBINARY', 'PGREPLICATION']) {
    t.throws(() => configWith('', { [name]: 'yes' }), new RegExp(name), name)
  }
})
