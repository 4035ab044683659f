import t from 'tap'
import { freshDatabase, onBothEngines, startApp } from '../../support/app.js'
import { rowsIn } from '../../support/rows.js'
import { until } from '../../support/until.js'
import { exportOf, importInto, wxr, wxrComment, wxrItem } from '../../transfer/fixtures.js'

const COMMENTS = 130

const times = (length, make) => Array.from({ length }, (_, index) => make(index + 1))
const thread = times(COMMENTS, (id) => wxrComment(id, { parent: id >> 1 })).join('')

/** An app whose writes fail from the nth change on, once `failAt` is called. */
async function startFailing(t, engine, database) {
  let left = Infinity
  const inside = () => {
    if (--left < 0) throw new Error('the power went')
  }
  const module = {
    name: 'failing',
    migrations: [],
    tables: [],
    subscribe: () => ({ inside }),
    create: () => async () => undefined,
  }
  const api = await startApp(t, engine, { modules: [module], database })
  return { ...api, failAt: (count) => (left = count) }
}

onBothEngines(t, 'an interrupted deletion or restoring loses no comment', async (t, engine) => {
  let api = await startFailing(t, engine)
  await importInto(t, api.database, wxr([wxrItem(1, { inside: thread })]))
  const [{ id }] = await api.all('/api/posts')
  const comments = (at = api) => at.all(`/api/posts/${id}/comments`)
  const before = await comments()
  t.equal(before.filter(({ parent_id }) => parent_id).length, COMMENTS - 1)

  async function interrupt(call) {
    api.failAt(70)
    t.match(await call(), { status: 503, text: /has begun/ })
    const waiting = await rowsIn(api, 'postern_trashed_comments')
    t.ok(waiting > 0 && waiting < COMMENTS, 'it stopped halfway')
  }
  async function restart(done) {
    await api.app.close()
    api = await startFailing(t, engine, api.database)
    await until(done)
  }
  const restoring = () => api.post(`/api/trash/${id}/restore`)

  await interrupt(() => api.delete(`/api/posts/${id}`))
  await restart(async () => (await api.all('/api/trash')).length === 1)
  await interrupt(restoring)
  t.strictSame(await api.all('/api/trash'), [])

  const copy = await startApp(t, engine)
  await importInto(t, copy.database, await exportOf(api.database))
  t.strictSame(await comments(copy), before, 'an export that is made meanwhile is whole')

  await restart(async () => (await rowsIn(api, 'postern_trash')) === 0)
  t.strictSame(await comments(), before)

  await api.delete(`/api/posts/${id}`)
  await interrupt(restoring)
  api.failAt(Infinity)
  t.equal((await api.delete(`/api/posts/${id}`)).status, 200, 'it can be deleted again meanwhile')
  await restoring()
  t.strictSame(await comments(), before)

  await api.delete(`/api/posts/${id}`)
  await api.delete(`/api/trash/${id}`)
  t.equal(await rowsIn(api, 'postern_trashed_comments'), 0)
})

onBothEngines(t, 'an interrupted handover is finished as it was asked', async (t, engine) => {
  const first = await startFailing(t, engine)
  await importInto(t, first.database, wxr(times(70, (id) => wxrItem(id))))
  const [[leaver], heir] = [await first.all('/api/users'), await first.user()]
  first.failAt(40)
  t.equal((await first.delete(`/api/users/${leaver.id}?posts_to=${heir.id}`)).status, 503)
  const another = await first.delete(`/api/users/${heir.id}?posts_to=${leaver.id}`)
  t.equal(another.status, 400, 'one who is leaving inherits nothing')
  await first.app.close()

  const api = await startApp(t, engine, { database: first.database })
  await until(async () => (await api.all('/api/users')).length === 1)
  t.equal((await api.all(`/api/users/${heir.id}/posts`)).length, 70)
})

onBothEngines(t, 'a deletion that a retry has finished is not made again', async (t, engine) => {
  const api = await startFailing(t, engine)
  const some = times(70, (id) => wxrComment(id)).join('')
  await importInto(t, api.database, wxr([wxrItem(1, { inside: some })]))
  const [{ id }] = await api.all('/api/posts')
  api.failAt(60)
  t.equal((await api.delete(`/api/posts/${id}`)).status, 503)
  const halfway = await exportOf(api.database)

  api.failAt(Infinity)
  t.equal((await api.delete(`/api/posts/${id}`)).status, 200)
  t.equal((await api.post(`/api/trash/${id}/restore`)).status, 200)
  await importInto(t, api.database, halfway)
  t.equal(await rowsIn(api, 'postern_removals'), 0, 'nor by an export from before')

  const database = await freshDatabase(t, engine)
  await importInto(t, database, halfway)
  const copy = await startApp(t, engine, { database })
  await until(async () => (await copy.all('/api/trash')).length === 1)
  t.equal(await rowsIn(copy, 'postern_trashed_comments'), 70, 'elsewhere, the deletion goes on')
})
