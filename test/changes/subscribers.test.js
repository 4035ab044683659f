import t from 'tap'
import { DAY } from '../../src/base/clock.js'
import { forbidden, onBothEngines as inBothDialects, signedIn, sql } from '../../src/index.js'
import { postRepository, userRepository } from '../../src/index.js'
import { manualClock, NO_ID, onBothEngines, startApp } from '../support/app.js'
import { until } from '../support/until.js'
import { importInto, wxr, wxrComment, wxrItem } from '../transfer/fixtures.js'

const NOTE = sql('insert into heard (line) values (:line)')
const NOTED = sql('select line from heard')
const LOGGED = sql(`select resource || ' ' || action || ' ' || object_id as line, post_id
  from postern_changes where object_id is not null`)
const COUNT = (table) => sql(`select count(*) as count from ${table}`)

const lineOf = ({ resource, action, id }) => `${resource} ${action} ${id}`
const count = async ({ app }, table) => (await app.database.one(COUNT(table), {})).count

/** A module that notes each change in a table of its own, and again after the commit. */
function listener({ inside, afterCommit, create = () => async () => undefined } = {}) {
  const heard = []
  const module = {
    name: 'listener',
    migrations: [inBothDialects(() => 'create table heard (line text not null)')],
    tables: [],
    subscribe: () => ({
      async inside(change, tx) {
        await tx.run(NOTE, { line: lineOf(change) })
        await inside?.(change, tx)
      },
      afterCommit(change) {
        heard.push(change)
        return afterCommit?.(change)
      },
    }),
    create,
  }

  /** The three accounts of what happened must be these lines, once each. */
  async function heardExactly(t, { app }, expected) {
    const stored = async (statement) =>
      (await app.database.all(statement, {})).map(({ line }) => line).sort()
    const lines = expected.map((each) => each.join(' ')).sort()
    t.strictSame(heard.map(lineOf).sort(), lines, 'after the commit')
    t.strictSame(await stored(NOTED), lines, 'inside the transaction')
    t.strictSame(await stored(LOGGED), lines, 'in the log')
  }
  return { modules: [module], heard, heardExactly }
}

const lifeOf = (resource, { id }, ...between) =>
  ['created', ...between, 'deleted'].map((action) => [resource, action, id])

const times = (length, make) => Array.from({ length }, (_, index) => make(index + 1))
const blogOf = (posts, comments) =>
  wxr(times(posts, (id) => wxrItem(id, { inside: times(comments, wxrComment).join('') })))

onBothEngines(t, 'every change through the API, and its cascades', async (t, engine) => {
  const { modules, heard, heardExactly } = listener()
  const api = await startApp(t, engine, { modules })
  const [author, reader] = [await api.member(), await api.member()]
  await author.patch(`/api/users/${author.id}`, { name: 'Ada' })
  const article = await author.article({ title: 'Before' })
  await author.patch(`/api/posts/${article.id}`, { title: 'After' })
  const others = await reader.article()
  const onOwn = await reader.comment(article)
  const remark = await author.comment(others)
  const reply = await reader.comment(others, { parent_id: remark.id })
  await reader.patch(`/api/comments/${reply.id}`, { text: 'Edited.' })

  await api.delete(`/api/users/${author.id}`)
  await reader.delete(`/api/comments/${reply.id}`)
  const last = await api.comment(others)
  await reader.delete(`/api/posts/${others.id}`)

  await heardExactly(t, api, [
    ...lifeOf('user', author, 'updated'),
    ['user', 'created', reader.id],
    ...lifeOf('post', article, 'updated'),
    ...lifeOf('post', others),
    ...[onOwn, remark, last].flatMap((comment) => lifeOf('comment', comment)),
    ...lifeOf('comment', reply, 'updated', 'updated'),
  ])
  const about = ({ id }) => heard.filter((change) => change.id === id)
  t.match(about(article), [
    { before: undefined, after: { slug: 'before' }, by: author.id, origin: 'api' },
    { before: { title: 'Before' }, after: { title: 'After' }, cause: undefined },
    { before: { title: 'After' }, after: undefined, by: null, cause: { id: author.id } },
  ])
  t.match(about(onOwn)[1].cause, { resource: 'post', id: article.id })
  t.equal(about(reply)[2].before.parentId, remark.id)
  t.equal(about(reply)[2].after.parentId, null)
  t.ok(heard.indexOf(about(onOwn)[1]) < heard.indexOf(about(article)[2]), 'its comments go first')
  const logged = await api.app.database.all(LOGGED, {})
  t.equal(logged.find(({ line }) => line.endsWith(onOwn.id)).post_id, article.id)
})

onBothEngines(t, 'the demo and an import, but no dry run or repeat', async (t, engine) => {
  const { modules, heard, heardExactly } = listener()
  const api = await startApp(t, engine, { modules, demo: true })
  for (const dryRun of [true, false, false]) {
    await importInto(t, api.database, blogOf(2, 2), { modules, dryRun })
  }
  const all = []
  for (const resource of ['user', 'post', 'comment']) {
    for (const { id } of await api.all(`/api/${resource}s`)) all.push([resource, 'created', id])
  }
  t.equal(all.length, 3 + 7)
  await heardExactly(t, api, all)
  t.strictSame([...new Set(heard.map(({ origin }) => origin))], ['demo', 'import'])
})

onBothEngines(t, 'nothing that was refused, rolled back or replayed', async (t, engine) => {
  const { modules, heardExactly } = listener({
    inside({ resource, action, after }) {
      if (after?.title === 'Vetoed' || (resource === 'user' && action === 'deleted')) {
        throw forbidden('Not here')
      }
    },
  })
  const api = await startApp(t, engine, { modules })
  const user = await api.user()
  const body = { title: 'Once', contents: 'x', user_id: user.id }
  const replies = await Promise.all([
    api.post('/api/posts', body, { 'idempotency-key': 'k' }),
    api.post('/api/posts', body, { 'idempotency-key': 'k' }),
    api.post('/api/posts', { title: 'Vetoed', contents: 'x' }),
    api.post('/api/posts', { text: 'By nobody.', user_id: NO_ID }),
  ])
  const post = replies[0].body
  replies.push(
    await api.post('/api/posts', { ...body, slug: 'once' }),
    await api.patch(`/api/posts/${post.id}`, { title: 'x' }, { 'if-match': '"old.x"' }),
    await api.delete(`/api/users/${user.id}`),
  )
  t.strictSame(
    replies.map(({ status }) => status),
    [201, 201, 403, 400, 409, 412, 403],
  )
  await t.rejects(importInto(t, api.database, wxr([wxrItem(1, { title: 'Vetoed' })]), { modules }))
  await heardExactly(t, api, [
    ['user', 'created', user.id],
    ['post', 'created', post.id],
  ])
  t.equal((await api.get(`/api/posts/${post.id}`)).status, 200, 'the cascade was undone too')
})

t.test('a fault after the commit is logged, and fails nothing', async (t) => {
  const afterCommit = async () => Promise.reject(new Error('the mail server is down'))
  const api = await startApp(t, 'sqlite', { modules: listener({ afterCommit }).modules })
  await api.article()
  await api.app.close()
  t.match(api.log(), /\[Fault\].*the mail server is down/)
})

onBothEngines(t, "a module writes through the services, with its caller's rights", async (t, e) => {
  const create = () => async (app) => {
    const options = { config: { access: signedIn }, schema: { hide: true } }
    app.post('/shout/:id', options, async ({ caller, params }) => {
      const post = await app.postern.posts.find(params.id, caller)
      return app.postern.posts.update(caller, post.id, { title: post.title.toUpperCase() })
    })
  }
  const { modules, heard } = listener({ create })
  const api = await startApp(t, e, { modules })
  const [author, other] = [await api.member(), await api.member()]
  const { id } = await author.article({ title: 'quiet' })
  const shout = ({ token }) =>
    api.app.inject({
      method: 'POST',
      url: `/shout/${id}`,
      headers: { authorization: `Bearer ${token}` },
    })
  t.equal((await shout(other)).statusCode, 403)
  t.equal((await shout(author)).statusCode, 200)
  t.match(heard.at(-1), { action: 'updated', by: author.id, after: { title: 'QUIET' } })
})

onBothEngines(t, 'a replaced remove still decides what goes', async (t, engine) => {
  const removed = []
  const repositories = {
    users: { remove: (tx, id) => userRepository.setPasswordHash(tx, id, null) },
    posts: { remove: (tx, id) => (removed.push(id), postRepository.remove(tx, id)) },
  }
  const api = await startApp(t, engine, { repositories })
  const user = await api.user()
  const post = await api.article({ user_id: user.id })
  await api.delete(`/api/users/${user.id}`)
  t.equal((await api.delete(`/api/posts/${post.id}`)).status, 200, 'the post had stayed')
  t.strictSame(removed, [post.id])
})

onBothEngines(t, 'a large deletion is done in slices before its reply', async (t, engine) => {
  const { modules, heard } = listener()
  const api = await startApp(t, engine, { modules })
  await importInto(t, api.database, blogOf(2, 130))
  await importInto(t, api.database, blogOf(120, 0))
  const [user] = await api.all('/api/users')

  const seen = new Set()
  const timer = setInterval(() => seen.add(heard.length), 1)
  t.equal((await api.delete(`/api/users/${user.id}`)).status, 200)
  clearInterval(timer)
  t.ok(seen.size >= 3, `other work ran between the slices`)
  t.equal(new Set(heard.map(lineOf)).size, 1 + 120 + 260)
  t.equal(heard.length, 1 + 120 + 260)
  for (const table of ['users', 'posts', 'comments', 'postern_removals']) {
    t.equal(await count(api, table), 0, table)
  }
})

onBothEngines(t, 'a deletion that was interrupted is finished at the next start', async (t, e) => {
  let left = 150
  const failing = listener({
    inside({ action }) {
      if (action === 'deleted' && --left <= 0) throw new Error('the power went')
    },
  })
  const first = await startApp(t, e, { modules: failing.modules })
  await importInto(t, first.database, blogOf(250, 0))
  const [{ id, name }] = await first.all('/api/users')
  const password = 'a long pass phrase'
  await first.patch(`/api/users/${id}`, { password })
  const { token } = await first.create('/api/sessions', { name, password })

  t.match(await first.as(token).delete(`/api/users/${id}`), { status: 503, text: /has begun/ })
  t.equal((await first.as(token).post('/api/posts', { text: 'More.' })).status, 401)
  t.equal((await first.post('/api/sessions', { name, password })).status, 401)
  await first.app.close()

  const { modules, heard } = listener()
  const second = await startApp(t, e, { modules, database: first.database })
  await until(() => heard.at(-1)?.resource === 'user')
  t.strictSame(await second.all('/api/users'), [])
  t.equal(await count(second, 'postern_removals'), 0)
  const deleted = [...failing.heard, ...heard].filter(({ action }) => action === 'deleted')
  t.strictSame([deleted.length, new Set(deleted.map(lineOf)).size], [251, 251])
  t.ok(deleted.every(({ by }) => by === id))
})

onBothEngines(
  t,
  'the log keeps only what is recent, once it is in the history',
  async (t, engine) => {
    const clock = manualClock()
    const first = await startApp(t, engine, { clock })
    await Promise.all(Array.from({ length: 120 }, () => first.user()))
    clock.advance(DAY)
    const kept = await first.user()
    await first.get('/api/changes')
    const second = await startApp(t, engine, { clock, database: first.database })
    const logged = () => second.app.database.all(LOGGED, {})
    await until(async () => (await logged()).length <= 1)
    t.match(await logged(), { length: 1, 0: { line: kept.id } })
    t.equal((await second.get('/api/changes?limit=500')).body.length, 121)
  },
)

onBothEngines(t, 'articles that are created during an import all get a slug', async (t, engine) => {
  const api = await startApp(t, engine)
  const titles = Array.from({ length: 60 }, (_, index) => `Same ${index}`)
  const items = titles.map((title, id) => wxrItem(id + 1, { title, post_name: `same-${id}` }))
  let importing = true
  const imported = importInto(t, api.database, wxr(items)).finally(() => (importing = false))
  let made = 0
  while (importing && made < 600) await api.article({ title: titles[made++ % titles.length] })
  t.equal((await imported).created.posts, titles.length)
  t.equal(new Set((await api.all('/api/posts')).map(({ slug }) => slug)).size, titles.length + made)
})
