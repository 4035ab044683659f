import t from 'tap'
import { openDatabase } from '../../src/storage/open.js'
import { sql } from '../../src/storage/sql.js'
import { tally, times } from '../operations/load.js'
import { ADD, numbersIn, onBoth, open } from '../storage/numbers.js'
import { queryPostgres, withParameters } from '../support/databases.js'
import { hold } from '../support/locks.js'
import { startPostgres } from '../support/postgres.js'
import { runPostern, startServer } from '../support/process.js'
import { startPgBouncer } from './pgbouncer.js'

const postgres = await startPostgres({ fsync: 'off' })
t.teardown(() => postgres.remove())

const POOLERS = {
  session: { pool_mode: 'session', default_pool_size: 30 },
  // Fewer connections than its clients have, so that they are passed around.
  transaction: { pool_mode: 'transaction', default_pool_size: 4 },
  forgetful: { pool_mode: 'transaction', ignore_startup_parameters: 'options' },
}
const PREPARED = sql('select count(*) as count from pg_prepared_statements')

const causeOf = (promise) => promise.then(() => 'done').catch((error) => error.cause?.code)

async function urlIn(schema, url) {
  await queryPostgres(postgres.url, `create schema ${schema}`)
  return `${url}?options=-c%20search_path%3D${schema}`
}

for (const mode of ['session', 'transaction']) {
  t.test(`two instances start, serve and export behind a ${mode} pooler`, async (t) => {
    const url = await urlIn(`blog_${mode}`, await startPgBouncer(t, postgres, POOLERS[mode]))
    const servers = await times(2, () => startServer(t, ['--database', url]))

    const article = { title: 'One title', contents: 'Words.', tags: ['a'] }
    const replies = await times(60, (n) => {
      const server = servers[n % 2]
      if (n % 3 === 0) return server.guest.get(`/api/posts?limit=${n + 1}&include=comment_count`)
      return server.post('/api/posts', article, { 'idempotency-key': `key-${n % 15}` })
    })
    t.same(tally(replies), { 200: 20, 201: 40 })
    const posts = await servers[0].all('/api/posts')
    t.equal(posts.length, 10, 'the lock on each key holds across instances')
    t.equal(new Set(posts.map(({ slug }) => slug)).size, 10)
    const stored = await queryPostgres(postgres.url, `select id from blog_${mode}.posts`)
    t.equal(stored.length, 10, 'they are in the schema that the URL names')

    const { code, stdout } = await runPostern(t, ['export', '-', '--database', url])
    t.equal(code, 0)
    t.ok(posts.every(({ id }) => stdout.includes(id)))
    for (const server of servers) t.has(await server.stop(), { code: 0, stderr: '' })
  })
}

for (const [name, settings] of Object.entries(POOLERS)) {
  t.test(`limits and snapshots hold behind a ${name} pooler`, async (t) => {
    const pooler = await startPgBouncer(t, postgres, settings)
    const url = await urlIn(`numbers_${name}`, pooler)
    const database = await open(t, url)
    await database.write((tx) => tx.script(onBoth('create table numbers (n integer)')))
    await times(20, (n) => database.write(async (tx) => tx.queue(ADD, { n }), { mayShare: true }))
    await database.snapshot(async (reader) => {
      t.equal((await numbersIn(reader)).length, 20)
      await database.write((tx) => tx.run(ADD, { n: 20 }))
      t.equal((await numbersIn(reader)).length, 20, 'a snapshot stays as it was')
    })

    const limit = sql("select current_setting('statement_timeout') as value")
    t.same(await database.one(limit, {}), { value: '15s' })
    const limits = {
      lock_timeout: '100ms',
      statement_timeout: '1s',
      idle_in_transaction_session_timeout: '1s',
    }
    const hasty = await open(t, withParameters(url, limits))
    const slow = sql('select pg_sleep(10)')
    const slowly = [hasty.all(slow, {}), hasty.write((tx) => tx.run(slow, {}))]
    t.same(await Promise.all(slowly.map(causeOf)), ['57014', '57014'])
    const release = await hold(t, postgres.url, `lock table numbers_${name}.numbers`)
    const locked = [numbersIn(hasty), hasty.write((tx) => tx.run(ADD, { n: 0 }))]
    t.same(await Promise.all(locked.map(causeOf)), ['55P03', '55P03'])
    await release()

    const theirs = await times(4, () => queryPostgres(pooler, 'show statement_timeout'))
    t.same(theirs.flat(), Array(4).fill({ statement_timeout: '0' }), 'no other client gets them')
  })
}

t.test('statements stay prepared only where the session lasts', async (t) => {
  const pooler = await startPgBouncer(t, postgres, POOLERS.session)
  const query = await urlIn('prepared', '')
  const keeps = async (url) => (await (await open(t, url)).one(PREPARED, {})).count > 0
  t.equal(await keeps(postgres.url + query), true)
  t.equal(await keeps(pooler + query), false)
  t.equal(await keeps(`${pooler}${query}&pool_mode=session`), true)
  await t.rejects(openDatabase(`${pooler}?options=-e`), /options takes only -c name=value/)
})
