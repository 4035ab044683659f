import t from 'tap'
import { DAY, HOUR } from '../../../src/base/clock.js'
import { startPair, tablesOf, tally } from '../../access/support.js'
import { manualClock, NO_ID, onBothEngines, PASSWORD, startApp } from '../../support/app.js'
import { rowsIn } from '../../support/rows.js'
import { until } from '../../support/until.js'

const works = async (client) => (await client.get('/api/sessions/current')).status === 200
const NEW_PASSWORD = 'another pass phrase'

onBothEngines(t, 'a named token, from its creation to its end', async (t, engine) => {
  const clock = manualClock()
  const [api, second] = await startPair(t, engine, { clock })
  const [ada, bob] = [await api.member(), await api.member()]
  const made = await ada.post('/api/tokens', { name: ' Build ', scope: 'read' })
  const { token, ...listed } = made.body
  t.match(token, /^psk_[\w-]{43}$/)
  t.has(listed, { user_id: ada.id, name: 'Build', scope: 'read', expires_at: null })
  t.equal(made.headers['cache-control'], 'no-store')
  t.notMatch(JSON.stringify(await tablesOf(api)), token.slice(4), 'it is stored hashed')

  const brief = await ada.named('write', { expires_at: clock.iso(HOUR) })
  const bobs = await api.named('read', { user_id: bob.id })
  const ids = async (client, query = '') =>
    (await client.all(`/api/tokens?limit=1${query}`)).map(({ id }) => id)
  t.strictSame((await ada.get('/api/tokens')).body[0], listed)
  t.strictSame(await ids(ada), [listed.id, brief.id])
  t.strictSame(await ids(api), [listed.id, brief.id, bobs.id])
  t.strictSame(await ids(api, `&user_id=${bob.id}`), [bobs.id])
  t.equal((await ada.get(`/api/tokens?user_id=${bob.id}`)).status, 403)

  t.equal((await brief.create('/api/posts', { text: 'Hi.' })).user_id, ada.id)
  clock.advance(HOUR - 1)
  t.ok(await works(brief))
  clock.advance(1)
  t.notOk(await works(brief), 'it expires')
  t.strictSame(await ids(ada), [listed.id])

  const draft = `/api/posts/${(await ada.article({ status: 'draft' })).id}`
  clock.advance(400 * DAY)
  t.equal((await second.as(token).get(draft)).status, 200, 'it outlasts a session')
  t.strictSame((await api.delete(`/api/tokens/${listed.id}`)).body, listed)
  t.equal((await second.as(token).get(draft)).status, 401, 'also where its reply is cached')

  const third = await startApp(t, engine, { clock, database: api.database })
  await until(async () => (await rowsIn(third, 'postern_tokens')) === 1)
  t.ok(await works(bobs), 'only what has expired is swept')
})

t.test('faulty tokens, and too many', async (t) => {
  const api = await startApp(t, 'sqlite', { signup: 'open' })
  const ada = await api.member()
  for (const [client, members, field] of [
    [ada, { name: ' ' }, 'name'],
    [ada, { scope: 'admin' }, 'scope'],
    [ada, { scope: undefined }, 'scope'],
    [ada, { expires_at: '2020-01-01T00:00:00Z' }, 'expires_at'],
    [api, {}, 'user_id'],
    [api, { user_id: NO_ID }, 'user_id'],
  ]) {
    const { status, body } = await client.post('/api/tokens', {
      name: 'a',
      scope: 'read',
      ...members,
    })
    t.strictSame([status, Object.keys(body.errors)], [400, [field]])
  }
  const script = await ada.named('write')
  const joining = await script.post('/api/users', { name: 'new', password: PASSWORD })
  t.equal(joining.status, 403, 'it makes no user, even where anyone may')

  const many = Array.from({ length: 101 }, () =>
    ada.post('/api/tokens', { name: 'a', scope: 'read' }),
  )
  t.strictSame(tally(await Promise.all(many)), { 201: 99, 409: 2 })
})

onBothEngines(t, 'which changes of an account end its tokens and links', async (t, engine) => {
  const api = await startApp(t, engine)
  const current_password = PASSWORD
  for (const [what, change, stays] of [
    [
      'a new password of their own',
      (user, url) => user.patch(url, { password: NEW_PASSWORD, current_password }),
      true,
    ],
    ['none', (user, url) => user.patch(url, { password: null, current_password }), false],
    ["an admin's", (_, url) => api.patch(url, { password: NEW_PASSWORD }), false],
    ['deletion', (_, url) => api.delete(url), false],
  ]) {
    const user = await api.member()
    const url = `/api/users/${user.id}`
    const [script, { token }] = [
      await user.named('write'),
      await api.create(`${url}/password-links`),
    ]
    t.equal((await change(user, url)).status, 200)
    t.equal(await works(script), stays, what)
    t.equal((await api.post('/api/passwords', { token, password: PASSWORD })).status, 401, what)
  }
})

onBothEngines(t, 'a password link lets one user in, once', async (t, engine) => {
  const clock = manualClock()
  const [api, second] = await startPair(t, engine, { clock })
  const ada = await api.member({ role: 'editor' })
  const linkFor = ({ id }) => api.create(`/api/users/${id}/password-links`)
  const use = ({ token }, password = NEW_PASSWORD, at = api) =>
    at.guest.post('/api/passwords', { token, password })
  const signsIn = async (password) =>
    (await api.post('/api/sessions', { name: ada.name, password })).status === 201

  const [link, spare, script] = [await linkFor(ada), await linkFor(ada), await ada.named('read')]
  t.equal(link.url, `http://localhost/admin#password=${link.token}`)
  t.equal(link.expires_at, clock.iso(3 * DAY))
  t.notMatch(JSON.stringify(await tablesOf(api)), link.token.slice(4), 'it is stored hashed')
  t.notOk(await works(api.as(link.token)), 'it is no bearer token')
  t.equal((await use(link, 'short')).status, 400)
  t.ok(await works(ada), 'nothing changes before it is used')

  const passwords = ['first', 'second', 'third'].map((word) => `the ${word} pass phrase`)
  const replies = await Promise.all(passwords.map((each, at) => use(link, each, [api, second][at])))
  t.strictSame(tally(replies), { 201: 1, 401: 2 }, 'of three racing uses')
  for (const [at, { status }] of replies.entries())
    t.equal(await signsIn(passwords[at]), status === 201)
  const { body } = replies.find(({ status }) => status === 201)
  t.has(body.user, { id: ada.id, role: 'editor' })
  t.ok(await works(api.as(body.token)))
  t.strictSame(
    [await works(ada), await works(script), await signsIn(PASSWORD)],
    [false, false, false],
  )
  t.equal((await use(spare)).status, 401)

  const [early, late] = [await linkFor(await api.user()), await linkFor(await api.user())]
  clock.advance(3 * DAY - 1)
  t.equal((await use(early)).status, 201, 'it invites a user who had no password')
  clock.advance(1)
  t.equal((await use(late)).status, 401)
  const third = await startApp(t, engine, {
    clock,
    database: api.database,
    publicUrl: 'https://blog.example/b',
  })
  await until(async () => (await rowsIn(third, 'postern_password_links')) === 0)
  t.match(
    (await third.create(`/api/users/${ada.id}/password-links`)).url,
    'https://blog.example/b/admin#',
  )
})

onBothEngines(t, 'a preview shows one post to whoever has it', async (t, engine) => {
  const clock = manualClock()
  const [api, second] = await startPair(t, engine, { clock })
  const ada = await api.member()
  await ada.article()
  clock.advance(1000)
  const draft = await ada.article({ status: 'draft' })
  const url = `/api/posts/${draft.id}`
  const read = ({ token }) => second.guest.get(`/api/previews/${token}`)

  const preview = await ada.create(`${url}/previews`)
  t.has(preview, {
    url: `http://localhost/api/previews/${preview.token}`,
    expires_at: clock.iso(7 * DAY),
  })
  t.notMatch(JSON.stringify(await tablesOf(api)), preview.token.slice(4), 'it is stored hashed')
  await ada.patch(url, { contents: '# Newer' })
  const { body, headers } = await read(preview)
  t.strictSame(body, (await ada.get(`/api/articles/${draft.id}`)).body)
  t.match(headers, { 'cache-control': 'no-store', 'x-robots-tag': /noindex/, etag: undefined })
  t.equal((await api.as(preview.token).get(url)).status, 401, 'it is no bearer token')

  const escaped = preview.token.replace(/\w/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`)
  t.equal((await read({ token: escaped })).status, 200)
  await ada.create(`${url}/previews`)
  t.strictSame((await ada.delete(`${url}/previews`)).body, { count: 2 })
  t.equal((await read(preview)).status, 404, 'withdrawn')

  const before = await ada.create(`${url}/previews`)
  await ada.delete(url)
  t.equal((await read(before)).status, 404, 'deleted')
  await ada.post(`/api/trash/${draft.id}/restore`)
  t.equal((await read(before)).status, 404, 'and it does not return with its post')

  const last = await ada.create(`${url}/previews`)
  clock.advance(7 * DAY - 1)
  t.equal((await read(last)).status, 200)
  clock.advance(1)
  t.equal((await read(last)).status, 404, 'expired')
  const third = await startApp(t, engine, { clock, database: api.database })
  await until(async () => (await rowsIn(third, 'postern_previews')) === 0)

  await second.app.close()
  const logged = new Set(second.log().match(/\/api\/previews\/\S*/g))
  t.strictSame([...logged], ['/api/previews/***'], 'however it is spelt, it is not logged')
})
