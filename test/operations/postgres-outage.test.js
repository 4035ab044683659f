import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { queryPostgres } from '../support/databases.js'
import { startPostgres } from '../support/postgres.js'
import { runPostern, startServer } from '../support/process.js'
import { startLoad, tally, until } from './load.js'

const postgres = await startPostgres()
t.teardown(() => postgres.remove())

const isCreated = ({ status }) => status === 201
const isRefused = ({ status }) => status === 503

const sessions = () =>
  queryPostgres(
    postgres.url,
    `select state, pid, xact_start::text as began from pg_stat_activity
     where application_name = 'postern'`,
  )

t.test('PostgreSQL is stopped and started under load', async (t) => {
  const server = await startServer(t, ['--database', postgres.url])
  const load = startLoad(t, 16, async (n) => {
    if (n % 4 === 0) return server.guest.get('/api/posts?limit=3&include=comment_count')
    const body = { title: `Post ${n}`, contents: 'Words.', tags: ['a', 'b'] }
    const send = () => server.post('/api/posts', body, { 'idempotency-key': `key-${n}` })
    return { ...(await send()), send }
  })
  const health = async (name) => (await server.guest.get(`/health/${name}`)).status

  await load.reach(30, isCreated)
  // An orderly shutdown, and then a crash.
  for (const signal of ['SIGINT', 'SIGQUIT']) {
    await postgres.stop(signal)
    await load.reach(20, isRefused)
    t.same([await health('live'), await health('ready')], [200, 503], `after ${signal}`)
    await postgres.start()
    await load.reach(30, isCreated)
    t.equal(await health('ready'), 200, 'ready again by itself')
  }
  const replies = await load.stop()

  t.same(Object.keys(tally(replies)), ['200', '201', '503'], 'callers see only 2xx and 503')
  const refusals = replies.filter(isRefused)
  t.same([...new Set(refusals.map((reply) => reply.headers['retry-after']))], ['1'])
  t.same([...new Set(refusals.map((reply) => reply.body.detail))], ['The database is unavailable'])

  const kept = new Set((await server.all('/api/posts?tag=b&limit=500')).map(({ id }) => id))
  const lost = replies.filter((reply) => isCreated(reply) && !kept.has(reply.body.id))
  t.same(lost, [], 'no acknowledged write is lost')

  // The first writes to be refused were cut off, and may have been committed.
  const cutOff = refusals.filter((reply) => reply.send).slice(0, 16)
  t.same(tally(await Promise.all(cutOff.map(({ send }) => send()))), { 201: cutOff.length })
  const titles = (await server.all('/api/posts?limit=500')).map((post) => post.title)
  t.equal(new Set(titles).size, titles.length, 'sending them again makes no duplicate')

  const open = await sessions()
  t.ok(open.length > 0 && open.length <= 10, 'the pool has not grown')
  // The background may be in the middle of one, but not of the same one a second later.
  await sleep(1000)
  const later = await sessions()
  const lasts = ({ pid, began }) => later.some((each) => each.pid === pid && each.began === began)
  t.same(
    open.filter(({ state }) => state.includes('transaction')).filter(lasts),
    [],
    'no transaction is left open',
  )

  const { code, stdout, stderr } = await server.stop()
  t.same({ code, stderr }, { code: 0, stderr: '' })
  t.match(stdout, /^\[Fault\] .*ECONNREFUSED/m, 'the log names the cause')
  await until(async () => (await sessions()).length === 0)
})

t.test('with PostgreSQL down, serve stops cleanly, and does not start', async (t) => {
  const url = postgres.url.replace('postgres@', 'postgres:hunter2@')
  const server = await startServer(t, ['--database', url])
  await postgres.stop()
  t.equal((await server.get('/api/users')).status, 503)
  const stopped = await server.stop()
  t.equal(stopped.code, 0)

  const { code, stderr } = await runPostern(t, ['serve', '--port', '0', '--database', url])
  t.equal(code, 1)
  t.match(stderr, /^postern: Cannot open the PostgreSQL database: connect ECONNREFUSED .*\.\n$/)
  t.notMatch(stopped.stdout + stderr, 'hunter2')
})
