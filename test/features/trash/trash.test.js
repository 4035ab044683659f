import t from 'tap'
import { DAY, HOUR } from '../../../src/base/clock.js'
import { postRepository, userRepository } from '../../../src/index.js'
import { tablesOf, tally } from '../../access/support.js'
import { manualClock, NO_ID, onBothEngines, startApp } from '../../support/app.js'
import { rowsIn } from '../../support/rows.js'
import { until } from '../../support/until.js'
import { exportOf } from '../../transfer/fixtures.js'

const TABLES = ['postern_trash', 'postern_trashed_comments', 'postern_revisions']
const kept = (api) => Promise.all(TABLES.map((table) => rowsIn(api, table)))

const urlOf = ({ id }) => `/api/posts/${id}`
const restore = (client, { id }, body) => client.post(`/api/trash/${id}/restore`, body)
const idsIn = async (client, url = '/api/trash?limit=1') =>
  (await client.all(url)).map(({ id }) => id)

onBothEngines(t, 'a deleted post is gone, and comes back as it was', async (t, engine) => {
  const clock = manualClock()
  const api = await startApp(t, engine, { clock, guestComments: true })
  const [ada, bob] = [await api.member(), await api.member()]
  const { id } = await ada.article({
    slug: 'former',
    tags: ['tea'],
    cover: { url: '/a.png' },
    meta: { a: [1] },
  })
  const { body: post } = await ada.patch(urlOf({ id }), { slug: 'tea', contents: '*Oolong*' })
  const first = await bob.comment(post)
  await api.guest.comment(post, { parent_id: first.id, author_name: 'Guest' })
  // A clock that went back makes a reply older than its parent.
  clock.advance(-HOUR)
  await ada.comment(post, { parent_id: first.id })
  clock.advance(2 * HOUR)
  await ada.delete(`/api/comments/${(await bob.comment(post)).id}`)

  const urls = [urlOf(post), ...['/comments', '/revisions'].map((part) => urlOf(post) + part)]
  urls.push('/api/articles/former', '/api/tags', '/api/posts?q=oolong', '/api/redirects')
  const seen = () => Promise.all(urls.map(async (url) => (await ada.get(url)).body))
  const before = await seen()

  t.strictSame((await ada.delete(urlOf(post))).body, post)
  t.strictSame(
    (await seen()).map((body) => body.status ?? body),
    [404, 404, 404, 404, [], [], []],
  )
  const deletion = { deleted_at: clock.iso(), deleted_by: ada.id, expires_at: clock.iso(30 * DAY) }
  t.strictSame(await ada.all('/api/trash'), [{ ...post, ...deletion }])

  clock.advance(DAY)
  const replies = await Promise.all([restore(ada, post), restore(api, post), restore(ada, post)])
  t.strictSame(tally(replies), { 200: 1, 404: 2 })
  t.strictSame(replies.find(({ status }) => status === 200).body, post)
  t.strictSame(await seen(), before)
  t.strictSame(await kept(api), [0, 0, 1])

  await ada.delete(urlOf(post))
  t.has((await ada.delete(`/api/trash/${id}`)).body, post)
  t.strictSame(await kept(api), [0, 0, 0])
  t.equal((await restore(api, post)).status, 404)
})

onBothEngines(t, 'restoring needs no free slug, and publishes nothing', async (t, engine) => {
  const clock = manualClock()
  const api = await startApp(t, engine, { clock })
  const posts = []
  for (const members of [
    { slug: 'tea' },
    { status: 'draft' },
    { published_at: clock.iso(HOUR) },
    { published_at: clock.iso(2 * DAY) },
    { published_at: clock.iso(1) },
  ]) {
    posts.push(await api.article(members))
  }
  clock.advance(1)
  for (const post of posts) await api.delete(urlOf(post))
  const taker = await api.article({ slug: 'tea' })
  clock.advance(DAY)
  const back = []
  for (const post of posts) back.push((await restore(api, post)).body)
  t.strictSame(
    back.map(({ status }) => status),
    ['published', 'draft', 'draft', 'scheduled', 'published'],
  )
  t.match(back[0].slug, /^tea-[\da-f]{6}$/)
  t.equal((await api.guest.get('/api/articles/tea')).body.id, taker.id)
  t.equal((await api.guest.get(urlOf(posts[2]))).status, 404)
})

onBothEngines(t, 'an author reaches only what they deleted themselves', async (t, engine) => {
  const clock = manualClock()
  const api = await startApp(t, engine, { clock })
  const [ada, editor] = [await api.member(), await api.member({ role: 'editor' })]
  const [own, takenDown] = [await ada.article(), await ada.article()]
  await ada.delete(urlOf(own))
  clock.advance(1)
  await editor.delete(urlOf(takenDown))
  t.strictSame([await idsIn(ada), await idsIn(editor)], [[own.id], [takenDown.id, own.id]])
  t.equal((await restore(ada, takenDown)).status, 404)
  t.equal((await ada.delete(`/api/trash/${takenDown.id}`)).status, 404)
  for (const client of [ada, editor]) {
    t.equal((await restore(client, own, { user_id: editor.id })).status, 403)
  }
  await api.patch(`/api/users/${editor.id}`, { role: 'author' })
  t.strictSame(await idsIn(editor), [], "a former editor sees nobody else's")
  t.equal((await restore(editor, takenDown)).status, 404)
})

onBothEngines(t, "a deleted user's posts are handed over, or trashed", async (t, engine) => {
  const api = await startApp(t, engine)
  const [ada, bob, cy] = [await api.member(), await api.member(), await api.member()]
  const [article, note] = [await ada.article(), await ada.create('/api/posts', { text: 'Hi.' })]
  const [left, stays] = [await ada.comment(article), await cy.comment(article)]
  const bobs = await bob.comment(article, { parent_id: stays.id })
  const reply = await cy.comment(article, { parent_id: bobs.id })
  await cy.comment(article, { parent_id: left.id })
  const handed = await bob.article({ status: 'draft' })

  const bobsUrl = `/api/users/${bob.id}`
  for (const [client, heir, status] of [
    [api, NO_ID, 400],
    [api, bob.id, 400],
    [api, 'x', 400],
    [bob, cy.id, 403],
  ]) {
    t.equal((await client.delete(`${bobsUrl}?posts_to=${heir}`)).status, status)
  }
  await api.delete(`/api/users/${ada.id}`)
  t.equal((await api.delete(`${bobsUrl}?posts_to=${cy.id.toUpperCase()}`)).status, 200)
  t.has((await cy.get(urlOf(handed))).body, { user_id: cy.id, status: 'draft', slug: handed.slug })
  t.match(await api.all('/api/trash'), { length: 2, 0: { user_id: null }, 1: { user_id: null } })

  for (const body of [undefined, { user_id: ada.id }]) {
    t.strictSame(Object.keys((await restore(api, note, body)).body.errors), ['user_id'])
  }
  t.equal((await restore(api, note, { user_id: cy.id })).body.user_id, cy.id)
  t.equal((await restore(api, article)).body.user_id, null)
  const comments = await api.all(`${urlOf(article)}/comments`)
  t.strictSame(
    comments.map(({ user_id, parent_id }) => [user_id, parent_id]),
    Array(3).fill([cy.id, null]),
    'no comment of a user who has left',
  )
  t.equal(comments[1].id, reply.id)
})

const wrapping = {
  users: { remove: (...args) => userRepository.remove(...args) },
  posts: { remove: (...args) => postRepository.remove(...args) },
}

for (const [how, repositories] of [
  ['', undefined],
  [', with replaced removals', wrapping],
]) {
  onBothEngines(t, `who deletes their own account leaves nothing${how}`, async (t, engine) => {
    const api = await startApp(t, engine, { repositories })
    const [leaver, bob] = [await api.member({ role: 'editor' }), await api.member()]
    const mine = (where) => ({ title: `mine ${where}`, contents: 'mine', tags: ['mine'] })
    for (const deleter of [undefined, leaver, api]) {
      const post = await leaver.article(mine('at first'))
      await leaver.patch(urlOf(post), { ...mine('later'), slug: `mine-${post.id}` })
      await bob.comment(post, { text: 'On mine.' })
      await deleter?.delete(urlOf(post))
    }
    const bobs = [await bob.article(), await bob.article()]
    for (const post of bobs) {
      await bob.comment(post, { parent_id: (await leaver.comment(post, { text: 'mine' })).id })
      await leaver.patch(urlOf(post), { contents: 'An edit.' })
      await bob.patch(urlOf(post), { contents: 'The last word.' })
    }
    await leaver.delete(urlOf(bobs[1]))
    await leaver.named('read', { name: 'mine' })
    t.match(await exportOf(api.database), /"trashed_post".*mine later/)

    t.equal((await leaver.delete(`/api/users/${leaver.id}`)).status, 200)
    const file = await exportOf(api.database)
    t.notMatch(file, 'mine')
    const tables = await tablesOf(api)
    for (const table of TABLES) t.notMatch(tables[table], 'mine', table)
    t.strictSame(
      file.split('\n').filter((line) => line.includes(leaver.id)),
      [`{"type":"deleted","key":"users/${leaver.id}"}`],
    )
    t.equal((await restore(api, bobs[1])).status, 200)
    for (const post of bobs) {
      t.match(await bob.all(`${urlOf(post)}/revisions`), [{ user_id: null }, { user_id: bob.id }])
      t.match(await bob.all(`${urlOf(post)}/comments`), { length: 1, 0: { user_id: bob.id } })
    }
    t.strictSame(await kept(api), [0, 0, 4])

    const heir = await api.user()
    await api.delete(`/api/users/${bob.id}?posts_to=${heir.id}`)
    t.equal((await api.all(`/api/users/${heir.id}/posts`)).length, 2)
  })
}

onBothEngines(t, 'the trash expires, or keeps nothing', async (t, engine) => {
  const clock = manualClock()
  const api = await startApp(t, engine, { clock, trashDays: 2 })
  async function discard(at) {
    const post = await at.article()
    await at.patch(urlOf(post), { title: 'Edited' })
    await at.comment(post)
    await at.delete(urlOf(post))
    clock.advance(DAY)
    return post
  }
  const [old, recent] = [await discard(api), await discard(api)]
  t.strictSame(await idsIn(api), [recent.id])
  t.equal((await restore(api, old)).status, 404)

  const { database } = api
  const next = await startApp(t, engine, { clock, trashDays: 2, database })
  await until(async () => (await kept(next)).join() === '1,1,1')
  t.strictSame(await idsIn(api), [recent.id])

  const without = await startApp(t, engine, { clock, trashDays: 0, database })
  await until(async () => (await kept(without)).join() === '0,0,0')
  await discard(without)
  t.strictSame(await kept(without), [0, 0, 0])
})
