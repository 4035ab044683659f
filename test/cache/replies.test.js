import t from 'tap'
import { postRepository } from '../../src/index.js'
import { manualClock, onBothEngines, startApp } from '../support/app.js'
import { quietDatabases } from './quiet.js'
import { startServer } from '../support/process.js'

const quietDatabase = quietDatabases(t)

/** An app that counts its reads of posts. `afterRead` runs between a read and its reply. */
async function start(t, engine, options = {}) {
  const spy = { reads: 0, afterRead: undefined }
  const counted =
    (read) =>
    async (...args) => {
      spy.reads++
      const result = await read(...args)
      await spy.afterRead?.()
      return result
    }
  const posts = { find: counted(postRepository.find), list: counted(postRepository.list) }
  const database = await quietDatabase(t, engine)
  const api = await startApp(t, engine, { database, repositories: { posts }, ...options })

  async function isCached(client, url) {
    const before = spy.reads
    await client.get(url)
    return spy.reads === before
  }
  /** Reads a URL until it comes from the cache, so that what follows tests the cache. */
  async function warm(client, url) {
    for (let tries = 0; tries < 20; tries++) if (await isCached(client, url)) return
    throw new Error(`${url} is never cached`)
  }
  return { ...api, spy, isCached, warm }
}

const titles = async (client, url) => (await client.get(url)).body.map((post) => post.title)

onBothEngines(t, 'a cached reply is the reply', async (t, engine) => {
  const api = await start(t, engine, { corsOrigin: ['https://blog.example'] })
  await api.article({ contents: 'é'.repeat(5000) })
  const middling = await api.article({ contents: 'é'.repeat(1500) })
  const post = await api.article()
  const ofPosts = [post, middling].map(({ id }) => `/api/posts/${id}`)

  for (const url of [...ofPosts, '/api/posts?limit=1', '/api/posts']) {
    const first = await api.guest.get(url, { origin: 'https://blog.example' })
    await api.warm(api.guest, url)
    const again = await api.guest.get(url)
    t.equal(again.text, first.text)
    for (const name of [
      'etag',
      'link',
      'next-cursor',
      'cache-control',
      'content-type',
      'content-length',
    ]) {
      t.equal(again.headers[name], first.headers[name], name)
    }
    t.not(again.headers['x-request-id'], first.headers['x-request-id'])
    t.equal(again.headers['access-control-allow-origin'], undefined, 'not for another origin')
    t.equal((await api.guest.get(url, { 'if-none-match': first.headers.etag })).status, 304)
    t.equal((await api.guest.request('HEAD', url)).text, '')
  }
})

onBothEngines(t, 'no caller gets what was kept for another', async (t, engine) => {
  const api = await start(t, engine)
  const [author, other] = [await api.member(), await api.member()]
  const draft = await author.article({ title: 'Secret', status: 'draft' })
  const [one, list] = [`/api/posts/${draft.id}`, '/api/posts?status=draft']

  for (const client of [author, api]) for (const url of [one, list]) await api.warm(client, url)
  for (const client of [other, api.guest]) {
    t.equal((await client.get(one)).status, 404)
    t.same(await titles(client, list), [])
  }
  t.same(await titles(author, list), ['Secret'])

  await author.delete('/api/sessions/current')
  t.equal((await author.get(one)).status, 401)
})

onBothEngines(t, 'an acknowledged write is seen at once', async (t, engine) => {
  const api = await start(t, engine)
  const author = await api.user()
  const post = await api.article({ user_id: author.id })
  const url = `/api/posts/${post.id}?include=author,comment_count`
  const writes = [
    [() => api.patch(`/api/posts/${post.id}`, { title: 'Changed' }), { title: 'Changed' }],
    [
      () => api.patch(`/api/users/${author.id}`, { name: 'renamed' }),
      { author: { name: 'renamed' } },
    ],
    [() => api.comment(post), { comment_count: 1 }],
    [() => api.patch(`/api/posts/${post.id}`, { status: 'draft' }), { status: 404 }],
  ]
  for (const [write, expected] of writes) {
    await api.warm(api.guest, url)
    await write()
    t.has((await api.guest.get(url)).body, expected)
  }
})

onBothEngines(t, "another process's write is seen at once", async (t, engine) => {
  const api = await start(t, engine)
  const other = await startServer(t, ['--database', api.database])
  const post = await api.article()
  for (const title of ['One', 'Two', 'Three']) {
    await api.warm(api.guest, '/api/posts')
    await other.patch(`/api/posts/${post.id}`, { title })
    t.same(await titles(api.guest, '/api/posts'), [title])
    await api.warm(api.guest, `/api/posts/${post.id}`)
    await other.patch(`/api/posts/${post.id}`, { text: title })
    t.equal((await api.guest.get(`/api/posts/${post.id}`)).body.text, title)
  }
})

onBothEngines(t, 'a reply that a write overtook is not kept', async (t, engine) => {
  const api = await start(t, engine)
  await api.article({ title: 'Old' })
  api.spy.afterRead = async () => {
    api.spy.afterRead = undefined
    await api.article({ title: 'New' })
    await api.warm(api.guest, '/api/posts?limit=5')
  }
  t.same(await titles(api.guest, '/api/posts'), ['Old'])
  t.same(await titles(api.guest, '/api/posts'), ['New', 'Old'])
})

onBothEngines(t, 'a scheduled post appears on the millisecond', async (t, engine) => {
  const clock = manualClock()
  const api = await start(t, engine, { clock })
  await api.article({ title: 'First', published_at: clock.iso(1000) })
  await api.article({ title: 'Second', published_at: clock.iso(2000) })

  const steps = [
    [999, []],
    [1, ['First']],
    [1000, ['Second', 'First']],
    [-1, ['First']],
  ]
  for (const [milliseconds, expected] of steps) {
    await api.warm(api.guest, '/api/posts')
    clock.advance(milliseconds)
    t.same(await titles(api.guest, '/api/posts'), expected)
  }
})

t.test(
  'with replaced repositories, single objects outlast new rows, and nothing else does',
  async (t) => {
    const api = await start(t, 'sqlite')
    const author = await api.user()
    const post = await api.article({ user_id: author.id })
    const url = `/api/posts/${post.id}`

    for (const kept of [url, `${url}?include=comment_count`, '/api/posts'])
      await api.warm(api.guest, kept)
    await api.comment(await api.article({ tags: ['new'] }))
    t.ok(await api.isCached(api.guest, url))
    t.notOk(await api.isCached(api.guest, `${url}?include=comment_count`))
    t.notOk(await api.isCached(api.guest, '/api/posts'))

    await Promise.all([api.article(), api.patch(url, { title: 'Changed' }), api.article()])
    t.equal((await api.guest.get(url)).body.title, 'Changed')
    await api.warm(api.guest, url)
    await api.delete(`/api/users/${author.id}`)
    t.equal((await api.guest.get(url)).status, 404)
  },
)

onBothEngines(t, 'a kept object stops being scheduled on time', async (t, engine) => {
  const clock = manualClock()
  const api = await start(t, engine, { clock })
  await api.warm(api, '/api/posts')
  const url = `/api/posts/${(await api.article({ published_at: clock.iso(1000) })).id}`
  await api.warm(api, url)
  clock.advance(1000)
  await api.article()
  t.equal((await api.get(url)).body.status, 'published')
})

t.test('the cache is bounded in bytes', async (t) => {
  const api = await start(t, 'sqlite', { replyCache: 1 })
  const urls = []
  while (urls.length < 12) {
    urls.push(`/api/posts/${(await api.article({ contents: 'a '.repeat(50_000) })).id}`)
  }
  const large = `/api/posts/${(await api.article({ contents: 'a '.repeat(300_000) })).id}`

  for (const url of urls) await api.warm(api.guest, url)
  await api.guest.get(large)
  t.notOk(await api.isCached(api.guest, large), 'one large reply does not push out the rest')
  t.ok(await api.isCached(api.guest, urls[2]), 'ten replies of 100 kB fit into a mebibyte')
  t.notOk(await api.isCached(api.guest, urls[1]), 'an eleventh does not')
})

t.test('a walk through long replies does not push out those in a full cache', async (t) => {
  const api = await start(t, 'sqlite', { replyCache: 1 })
  const urls = []
  while (urls.length < 20) {
    urls.push(`/api/posts/${(await api.article({ contents: 'a '.repeat(50_000) })).id}`)
  }
  await api.warm(api.guest, urls[0])
  for (const url of urls.slice(1)) await api.guest.get(url)
  t.ok(await api.isCached(api.guest, urls[0]))
})

t.test('a size of 0 turns the cache off', async (t) => {
  const api = await start(t, 'sqlite', { replyCache: 0 })
  await t.rejects(api.warm(api.guest, '/api/posts'), /never cached/)
})
