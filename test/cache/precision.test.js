import fc from 'fast-check'
import fp from 'fastify-plugin'
import t from 'tap'
import { anyone, sql } from '../../src/index.js'
import { openDatabase } from '../../src/storage/open.js'
import { manualClock, NO_ID, onBothEngines, startApp } from '../support/app.js'
import { importInto, wxr, wxrComment, wxrItem } from '../transfer/fixtures.js'
import { quietDatabases } from './quiet.js'

const quietDatabase = quietDatabases(t)

const SITE = { siteUrl: 'https://blog.example', rateLimit: 0, guestComments: true }

/** A module with a route that names nothing it depends on, and counts the replies that are made. */
function witness() {
  const made = { count: 0 }
  const module = {
    name: 'witness',
    migrations: [],
    tables: [],
    create: () =>
      fp(async (app) => {
        app.addHook('preValidation', async () => void made.count++)
        const options = { config: { access: anyone, cache: 'shared' }, schema: { hide: true } }
        app.get('/witness', options, async () => ({}))
      }),
  }
  async function start(t, engine, options) {
    const api = await startApp(t, engine, { ...SITE, modules: [module], ...options })
    /** Those of the URLs that a guest's request does not find in the cache. */
    api.misses = async (urls) => {
      const missed = []
      for (const [name, url] of Object.entries(urls)) {
        const before = made.count
        await api.app.inject(url)
        if (made.count > before) missed.push(name)
      }
      return missed.join(' ')
    }
    return api
  }
  return { start, made }
}

onBothEngines(t, 'a write outdates only what depends on it', async (t, engine) => {
  const database = await quietDatabase(t, engine)
  const api = await witness().start(t, engine, { database })
  // Only on PostgreSQL can the log account for another instance's commits.
  const writer = engine === 'postgres' ? await startApp(t, engine, { database, ...SITE }) : api
  const [ada, bob] = [await writer.user(), await writer.user()]
  const first = await writer.article({ user_id: ada.id, tags: ['a'] })
  const second = await writer.article({ user_id: bob.id })
  const third = await writer.article({ user_id: bob.id })
  const draft = await writer.article({ status: 'draft' })
  const urls = {
    post: `/api/posts/${first.id}`,
    article: `/api/articles/${first.slug}`,
    comments: `/api/posts/${first.id}/comments`,
    tagged: '/api/summaries?tag=a',
    user: `/api/users/${ada.id}`,
    tags: '/api/tags',
    feed: '/feed.atom',
    module: '/witness',
  }
  const patch = (what, { id }, body) => writer.patch(`/api/${what}/${id}`, body)
  const everything = Object.keys(urls).join(' ')
  const byHand = (tx) => tx.run(sql("update posts set title = 'By hand'"), {})

  for (const [what, write, expected] of [
    ['nothing', () => undefined, ''],
    ['a comment elsewhere', () => writer.comment(third), 'module'],
    ['a comment', () => writer.comment(first), 'article comments tagged module'],
    ['a draft', () => patch('posts', draft, { contents: 'More.' }), 'module'],
    ['a refusal', () => writer.post('/api/posts', { text: 'x', user_id: NO_ID }), /^(module)?$/],
    ['another user', () => patch('users', bob, { bio: 'B' }), 'feed module'],
    ['its author', () => patch('users', ada, { bio: 'A' }), 'article tagged user feed module'],
    ['a far post', () => patch('posts', third, { title: 'T' }), 'tagged tags feed module'],
    ['the next', () => patch('posts', second, { title: 'S' }), 'article tagged tags feed module'],
    ['a new post', () => writer.article(), 'article tagged tags feed module'],
    ["a module's SQL", () => writer.app.database.write(byHand), everything],
  ]) {
    for (let tries = 0; tries < 50 && (await api.misses(urls)) !== '';) tries++
    await write()
    const missed = await api.misses(urls)
    if (typeof expected === 'string') t.equal(missed, expected, what)
    else t.match(missed, expected, what)
  }
})

t.test('a reply that is too large to keep is still not made for a 304', async (t) => {
  const { start, made } = witness()
  const api = await start(t, 'sqlite', { replyCache: 1 })
  await api.article({ contents: 'word '.repeat(5000).concat('\n\n').repeat(8) })
  const { headers, text } = await api.guest.get('/feed.atom')
  const before = made.count
  t.equal((await api.guest.get('/feed.atom', { 'if-none-match': headers.etag })).status, 304)
  t.equal(made.count, before)
  t.equal((await api.guest.get('/feed.atom', { 'if-none-match': '"other"' })).text, text)
  t.match((await api.guest.get('/feed.atom', { host: 'other.example' })).text, '//other.example/')
})

t.test('each host has its own reply, and each is kept', async (t) => {
  const { start, made } = witness()
  const api = await start(t, 'sqlite')
  await api.article()
  const hosts = ['first.example', 'second.example']
  const read = async () => {
    for (const host of hosts) {
      const { text } = await api.guest.get('/feed.atom', { host })
      t.strictSame(
        hosts.filter((each) => text.includes(`//${each}/`)),
        [host],
      )
    }
  }
  await read()
  const before = made.count
  await read()
  t.equal(made.count, before)
})

const BY_HAND = [
  "update posts set contents = contents || ' *by hand*' where kind = 'article'",
  "update users set bio = 'By hand ' || coalesce(bio, '')",
  "delete from comments where status = 'pending'",
]

/** Every kind of write. Each takes a client, the scene, and a function that picks from a list. */
const WRITES = [
  (api, { users }, pick) => api.create('/api/posts', { text: 'A note.', user_id: pick(users).id }),
  (api, { users, clock }, pick) =>
    api.article({
      user_id: pick(users).id,
      tags: [pick(['a', 'b'])],
      status: pick(['published', 'published', 'draft']),
      published_at: clock.iso(pick([-5000, 0, 1500])),
    }),
  ...Array(4).fill((api, { posts, users, clock }, pick) =>
    api.patch(
      `/api/posts/${pick(posts).id}`,
      pick([
        { title: `At ${clock()}` },
        { contents: `## At ${clock()}` },
        { status: pick(['draft', 'published']) },
        { published_at: clock.iso(pick([-9000, 1500])) },
        { slug: pick(['one', 'two']) },
        { standalone: pick([true, false]) },
        { tags: pick([['a'], ['b'], []]) },
        { user_id: pick(users).id },
      ]),
    ),
  ),
  ...Array(2).fill((api, { posts, users, comments }, pick) => {
    const parent = pick(comments)
    const url = `/api/posts/${pick([parent?.post_id, undefined]) ?? pick(posts).id}/comments`
    const more = pick([{}, { status: 'pending' }, { parent_id: parent?.id }])
    return api.post(url, { text: 'Words.', user_id: pick(users).id, ...more })
  }),
  (api, { comments }, pick) =>
    api.patch(`/api/comments/${pick(comments)?.id}`, { status: pick(['pending', 'approved']) }),
  (api, { users, clock }, pick) =>
    api.patch(`/api/users/${pick(users).id}`, { name: `U${clock()}` }),
  (api, { comments }, pick) => api.delete(`/api/comments/${pick(comments)?.id}`),
  (api, { posts }, pick) => posts.length > 2 && api.delete(`/api/posts/${pick(posts).id}`),
  (api, { users }) => (users.length > 2 ? api.delete(`/api/users/${users[2].id}`) : api.user()),
  (api, { clock }) => clock.advance(1000),
  (api, { byHand }, pick) => byHand.write((tx) => tx.run(sql(pick(BY_HAND)), {})),
  (api, { t, clock }) =>
    importInto(t, api.database, wxr([wxrItem(clock() % 1e6, { inside: wxrComment(1) })]), {
      clock,
    }),
]

function urlsOf({ users, posts, comments }) {
  const [{ id: userId }] = users
  return [
    ...['users', 'tags', 'archive', 'redirects', 'comments?include=author', `users/${userId}`],
    ...['posts?include=author,comment_count,html', 'posts?status=scheduled', 'posts?q=words'],
    ...['summaries?status=any&count=true', 'summaries?tag=a&limit=1', `users/${userId}/posts`],
    ...['articles/one', 'articles/two'],
    ...comments.slice(-2).map(({ id }) => `comments/${id}`),
    ...posts
      .slice(0, 3)
      .flatMap(({ id }) => [`posts/${id}`, `articles/${id}`, `posts/${id}/comments`]),
  ]
    .map((path) => `/api/${path}`)
    .concat('/feed.atom', '/sitemap.xml')
}

// For a longer search: CACHE_SEED=7 CACHE_STEPS=1000 npm test -- test/cache/precision.test.js
const seed = Number(process.env.CACHE_SEED ?? 1)
const STEPS = Number(process.env.CACHE_STEPS ?? 40)

onBothEngines(t, 'after any write, every cached reply is the uncached one', async (t, engine) => {
  const [clock, database] = [manualClock(), await quietDatabase(t, engine)]
  const { start, made } = witness()
  const cached = [
    await start(t, engine, { database, clock }),
    await start(t, engine, { database, clock }),
  ]
  const plain = await startApp(t, engine, { ...SITE, database, clock, replyCache: 0 })
  const byHand = await openDatabase(database)
  t.teardown(() => byHand.close())
  const author = await plain.member()
  await plain.user()
  for (const title of ['One', 'Two', 'Three']) await author.article({ title, tags: ['a'] })

  const numbers = fc.sample(fc.nat().map(String), { seed, numRuns: STEPS * 20, unbiased: true })
  const pick = (list) => list[numbers.pop() % list.length]
  const read = async ({ app }, url, token) => {
    const headers = token && { authorization: `Bearer ${token}` }
    const { statusCode, body, headers: got } = await app.inject({ url, headers })
    return statusCode === 200 ? [body, got.etag, got.link, got['total-count']].join() : statusCode
  }
  const look = async () => ({
    users: await plain.all('/api/users'),
    comments: (await plain.all('/api/comments')).reverse(),
    posts: [
      ...(await plain.all('/api/summaries?status=any&standalone=true')),
      ...(await plain.all('/api/summaries?status=any')),
    ].sort((a, b) => (a.id < b.id ? -1 : 1)),
  })

  const stale = []
  let asked = 0
  for (let step = 0, scene = await look(); step < STEPS; step++) {
    clock.advance(1)
    const write = WRITES[step] ?? pick(WRITES)
    await write(pick([cached[0], cached[0], cached[1]]), { ...scene, t, clock, byHand }, pick)
    const before = urlsOf(scene)
    scene = await look()
    for (const url of new Set([...before, ...urlsOf(scene)])) {
      for (const token of [undefined, author.token]) {
        const truth = await read(plain, url, token)
        for (const api of cached) {
          asked++
          if ((await read(api, url, token)) !== truth) stale.push([step, url, token && 'signed in'])
        }
      }
    }
  }
  t.strictSame(stale, [])
  t.ok(made.count < asked * 0.9, `the cache answered ${asked - made.count} of ${asked}`)
})
