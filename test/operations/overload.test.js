import { setImmediate as nextTurn } from 'node:timers/promises'
import t from 'tap'
import { MAX_WAITING, OVERLOADED } from '../../src/storage/database.js'
import { sql } from '../../src/storage/sql.js'
import { onBothEngines, startApp } from '../support/app.js'
import { until } from '../support/until.js'

onBothEngines(t, 'overload is shed at once, and ends by itself', async (t, engine) => {
  const api = await startApp(t, engine)
  await api.user({ name: 'Before' })

  // Writes that do not end occupy the engine, and more than may wait line up behind them.
  let release
  const released = new Promise((resolve) => (release = resolve))
  t.teardown(() => release())
  const backlog = []
  let refused = 0
  const enqueue = (work) =>
    backlog.push(api.app.database.write(work).catch((error) => (refused++, error)))
  await new Promise((begun) => enqueue(() => (begun(), released)))
  // A read, such as the background makes at any time, may hold a place in the line and give it up.
  const read = api.app.database.all(sql('select 1'), {})
  for (let n = 0; n < MAX_WAITING; n++) enqueue(() => released)
  await read
  await until(async () => {
    for (let n = 0; n < 50; n++) enqueue(() => released)
    await nextTurn()
    return backlog.length - refused >= MAX_WAITING
  })

  t.has(await api.post('/api/users', { name: 'Shed' }), {
    status: 503,
    headers: { 'retry-after': '1' },
    body: { detail: OVERLOADED },
  })
  t.equal((await api.guest.get('/health/live')).status, 200)

  release()
  const failures = (await Promise.all(backlog)).filter(Boolean)
  t.same([...new Set(failures.map((error) => error.kind))], ['unavailable'])
  await api.user({ name: 'After' })
  t.same(
    (await api.all('/api/users')).map((user) => user.name),
    ['Before', 'After'],
  )
})
