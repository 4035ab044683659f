import { randomBytes } from 'node:crypto'
import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { inspect } from 'node:util'
import pg from 'pg'
import t from 'tap'
import { migrate } from '../../src/storage/migrate.js'
import { openDatabase } from '../../src/storage/open.js'
import { sql } from '../../src/storage/sql.js'
import { times } from '../operations/load.js'
import {
  freshDatabase,
  queryPostgres,
  scratchFolder,
  withOption,
  withParameters,
} from '../support/databases.js'
import { hold } from '../support/locks.js'
import { ADD, COUNT, gate, numbersIn, onBoth, open, openNumbers } from './numbers.js'

const SHARED = { mayShare: true }
const BACKEND = sql('select pg_backend_pid() as pid')
const SETTING = sql('select current_setting(:name) as value')

const kindOf = (promise) => promise.then(() => 'done').catch((error) => error.kind ?? error.message)

t.test('connections have time limits, which the URL can change', async (t) => {
  const location = await freshDatabase(t, 'postgres')
  const names = ['lock_timeout', 'statement_timeout', 'idle_in_transaction_session_timeout']
  const valuesIn = (reader) =>
    times(3, async (n) => (await reader.one(SETTING, { name: names[n] })).value)
  const usual = await open(t, location)
  await usual.write((tx) => tx.script(onBoth('select 1')))
  const [lock, ...others] = await usual.write(valuesIn)
  t.match(lock, /^(5s|4\d{3}ms)$/, 'a write has what is left of its wait')
  t.same(others, ['15s', '15s'], 'a migration lifts them only for itself')
  t.same(await usual.snapshot(valuesIn), ['5s', '15s', '0'])
  const limits = { statement_timeout: 60_000, lock_timeout: '10s' }
  const patient = await open(t, withParameters(location, limits))
  t.same(await patient.snapshot(valuesIn), ['10s', '1min', '0'])
})

t.test(
  'a locked table holds up only what needs it, and that goes on when it is free',
  async (t) => {
    const { location } = await openNumbers(t, 'postgres')
    await queryPostgres(location, 'create table words (word text)')
    const database = await open(t, withParameters(location, { lock_timeout: 0 }))
    const addWord = (tx) => tx.queue(sql("insert into words values ('free')"), {})
    const words = sql('select count(*) as count from words')
    const release = await hold(t, location, 'lock table numbers')

    // Far more of each kind than there are connections. With no limit, none of them ever gives up.
    const stuck = Promise.all([
      times(30, () => database.one(COUNT, {})),
      times(30, (n) => database.all(sql(`select ${n} from numbers`), {})),
      times(30, (n) => database.write((tx) => tx.run(ADD, { n }))),
      times(30, (n) => database.write(async (tx) => tx.queue(ADD, { n: 30 + n }), SHARED)),
    ])
    await Promise.all([
      database.one(words, {}),
      database.revision(),
      database.write(async (tx) => addWord(tx), SHARED),
      database.write(async (tx) => addWord(tx)),
    ])
    t.same(await database.all(words, {}), [{ count: 2 }])

    await release()
    await stuck
    t.same(await numbersIn(database), [...Array(60).keys()])
  },
)

t.test('writes that wait for one row give up together, not one after another', async (t) => {
  const { location } = await openNumbers(t, 'postgres')
  const database = await open(t, withParameters(location, { lock_timeout: 500 }))
  await database.write((tx) => tx.run(ADD, { n: 1 }))
  await hold(t, location, 'update numbers set half = 1')
  const change = (tx) => tx.run(sql('update numbers set half = null'), {})
  // In a queue, the last would run out of time for a connection instead.
  const causes = await times(100, () => database.write(change).catch((error) => error.cause.code))
  t.same(new Set(causes), new Set(['55P03']))
})

t.test('a lookup that fails takes no other with it', async (t) => {
  const database = await openNumbers(t, 'postgres')
  const divide = sql('select 6 / :n as share')
  const shares = await times(3, (n) =>
    database.one(divide, { n: n - 1 }).catch((error) => error.code),
  )
  t.same(shares, [{ share: -6 }, '22012', { share: 6 }])
})

t.test("a kept statement's columns are asked for once, and never outdated", async (t) => {
  const database = await open(t, await freshDatabase(t, 'postgres'))
  const change = (text) => database.write((tx) => tx.script(onBoth(text)))
  await change("create table words as select 'yak' as word, 3::bigint as letters")
  const [words, numbers] = [sql('select * from words'), sql('select 7 as n')]
  const { prototype } = pg.Connection
  const asked = t.capture(prototype, 'describe', prototype.describe)
  await database.write(async (tx) => {
    t.equal(await tx.run(words, {}), 1, 'prepared without its columns')
    asked()
    for (const questions of [2, 0]) {
      t.strictSame(await Promise.all([tx.all(words, {}), tx.all(numbers, {})]), [
        [{ word: 'yak', letters: 3 }],
        [{ n: 7 }],
      ])
      t.equal(asked().length, questions)
    }
  })
  const renaming = database.write(async (tx) => {
    await tx.all(words, {})
    await tx.script(onBoth('alter table words rename word to name'))
    return tx.all(words, {})
  })
  await t.rejects(renaming, { code: '0A000' })
})

t.test('writes that may share a commit do so, and fail alone', async (t) => {
  const database = await openNumbers(t, 'postgres')
  const add = (...numbers) =>
    database
      .write(async (tx) => {
        for (const n of numbers) tx.queue(ADD, { n })
        if (numbers.includes(13)) throw new Error('unlucky')
        return 'added'
      }, SHARED)
      .catch((error) => error.constraint ?? error.message)
  const commits = sql('select count(distinct xmin::text) as count from numbers')

  t.same(await times(5, (n) => add(n)), Array(5).fill('added'))
  t.same(await database.one(commits, {}), { count: 1 })

  const reading = async (tx) => (tx.queue(ADD, { n: 9 }), tx.run(ADD, { n: 10 }))
  t.same(
    await Promise.all([add(5), add(6, 0), add(7, 13), database.write(reading, SHARED), add(8)]),
    ['added', 'unique', 'unlucky', 1, 'added'],
  )
  t.same(await numbersIn(database), [0, 1, 2, 3, 4, 5, 8, 9, 10])
})

t.test('a shared commit whose connection is lost is not sent again', async (t) => {
  const database = await openNumbers(t, 'postgres')
  await queryPostgres(database.location, 'create sequence sent')
  const cut = sql("select nextval('sent'), pg_terminate_backend(pg_backend_pid()), pg_sleep(10)")
  const outcomes = await times(3, () =>
    kindOf(database.write(async (tx) => tx.queue(cut, {}), SHARED)),
  )
  t.same(outcomes, Array(3).fill('unavailable'))
  t.same(await database.one(sql("select nextval('sent') as next"), {}), { next: 2 })
})

t.test('a write of very many statements is still all or nothing', async (t) => {
  const database = await openNumbers(t, 'postgres')
  const add = (last) =>
    database.write(async (tx) => {
      for (const n of [...Array(350).keys(), last]) tx.queue(ADD, { n })
    }, SHARED)
  await t.rejects(add(0), { constraint: 'unique' })
  await add(350)
  t.same(await database.one(COUNT, {}), { count: 351 })
})

t.test('a server older than 13 is refused in a sentence', async (t) => {
  const url = new URL(await freshDatabase(t, 'postgres'))
  await queryPostgres(
    url.href,
    `create function current_setting(text) returns text language sql as $$
       select case $1 when 'server_version' then '12.22' else pg_catalog.current_setting($1) end $$`,
  )
  url.searchParams.set('options', `${url.searchParams.get('options')},pg_catalog`)
  await t.rejects(openDatabase(url.href), {
    message:
      'Cannot open the PostgreSQL database: it is version 12, and Postern needs 13 or later.',
  })
})

t.test('no change of the search path hides the tables', async (t) => {
  const shared = await freshDatabase(t, 'postgres')
  const name = `test_${randomBytes(8).toString('hex')}`
  await queryPostgres(shared, `create database ${name}`)
  t.teardown(() => queryPostgres(shared, `drop database ${name} with (force)`))
  const url = Object.assign(new URL(shared), { pathname: name, search: '' }).href
  const withPath = (path) => `${url}?options=-c%20search_path%3D${path}`
  const steps = ['create table numbers (n integer)', 'create table later (n integer)'].map(onBoth)
  async function start(location, version) {
    const database = await open(t, location)
    await migrate(database, [{ name: 'core', migrations: steps.slice(0, version) }])
    return database
  }
  const running = await start(url, 1)
  await running.write((tx) => tx.run(ADD, { n: 1 }))

  await queryPostgres(url, 'create schema authorization current_user; create table numbers (n int)')
  t.same(await numbersIn(running), [1], 'a schema named like the role')
  t.same(await numbersIn(await start(url, 2)), [1])
  t.same(await queryPostgres(url, 'select * from public.later'), [], 'new tables join the old')

  await queryPostgres(url, 'alter schema public rename to blog')
  for (const location of [url, withPath('bolg'), withPath('bolg,$user')]) {
    await t.rejects(openDatabase(location), /tables are in the schema blog, which the search_path/)
  }
  t.same(await numbersIn(await start(withPath('blog'), 2)), [1])
  await queryPostgres(url, 'create schema second')
  t.same(await numbersIn(await start(withPath('second'), 2)), [], 'a second one, on purpose')
})

t.test('reads of a table that is locked too long are all refused as unavailable', async (t) => {
  const database = await openNumbers(t, 'postgres')
  const hasty = await open(t, withParameters(database.location, { lock_timeout: 20 }))
  await database.write(async (tx) => {
    await tx.script(onBoth('lock table numbers'))
    t.same(await times(3, () => kindOf(hasty.one(COUNT, {}))), Array(3).fill('unavailable'))
  })
  t.same(await times(3, () => hasty.one(COUNT, {})), Array(3).fill({ count: 0 }))
})

t.test('the loser of a deadlock is run again', async (t) => {
  const database = await openNumbers(t, 'postgres')
  const held = [gate(), gate()]
  let runs = 0
  await times(2, (n) =>
    database.write(async (tx) => {
      runs++
      await tx.lock(`${database.location} ${n}`)
      held[n].open()
      await held[1 - n]
      await tx.lock(`${database.location} ${1 - n}`)
      await tx.run(ADD, { n })
    }),
  )
  t.ok(runs > 2)
  t.same(await numbersIn(database), [0, 1])
})

t.test('a write that hides a failed statement is not reported as committed', async (t) => {
  const database = await openNumbers(t, 'postgres')
  const write = database.write(async (tx) => {
    await tx.run(ADD, { n: 1 })
    await tx.run(ADD, { n: 1 }).catch(() => undefined)
  })
  await t.rejects(write, /went on after a failed statement/)
  t.same(await numbersIn(database), [])
})

t.test('failed writes give their connections back, and lost ones are replaced', async (t) => {
  const database = await openNumbers(t, 'postgres')
  const backends = new Set()
  const failAfter = (mishap) =>
    times(24, (n) =>
      kindOf(
        database.write(async (tx) => {
          const { pid } = await tx.one(BACKEND, {})
          backends.add(pid)
          await tx.run(ADD, { n })
          await mishap(tx, pid)
        }),
      ),
    )

  const refused = await failAfter(() => Promise.reject(new Error('refused')))
  t.same(new Set(refused), new Set(['refused']))
  t.ok(backends.size <= 10, 'the same connections serve again')

  const terminate = sql('select pg_terminate_backend(:pid), pg_sleep(10)')
  const lost = await failAfter((tx, pid) => tx.one(terminate, { pid }))
  t.same(new Set(lost), new Set(['unavailable']))

  await times(24, (n) => database.write((tx) => tx.run(ADD, { n })))
  t.same(await database.one(COUNT, {}), { count: 24 })
})

t.test('a server that takes no writes is unavailable for them, and still read', async (t) => {
  const { location } = await openNumbers(t, 'postgres')
  const standby = await open(t, withOption(location, 'default_transaction_read_only=on'))
  t.equal(await kindOf(standby.write((tx) => tx.run(ADD, { n: 1 }))), 'unavailable')
  t.same(await numbersIn(standby), [])
})

t.test('an unexpected error does not carry the values of a row', async (t) => {
  const database = await openNumbers(t, 'postgres')
  await queryPostgres(database.location, 'alter table numbers add check (n < 10)')
  const error = await database.write((tx) => tx.run(ADD, { n: 8675309 })).catch((error) => error)
  t.equal(error.code, '23514')
  t.notMatch(inspect(error), '8675309')
})

t.test('a certificate file is read at the start, and not needed after', async (t) => {
  const sslrootcert = join(scratchFolder(t), 'authority.pem')
  const location = await freshDatabase(t, 'postgres')
  // This mode goes on without TLS, so it needs no server that has it.
  const url = withParameters(location, { sslmode: 'prefer', sslrootcert })
  await t.rejects(openDatabase(url), /^Cannot open the PostgreSQL database: .*authority\.pem/)

  writeFileSync(sslrootcert, '')
  const database = await open(t, url)
  rmSync(sslrootcert)
  t.same(await times(3, () => kindOf(database.all(BACKEND, {}))), Array(3).fill('done'))
})
