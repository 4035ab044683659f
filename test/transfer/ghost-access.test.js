// Who could read what on a Ghost site, and where.
import t from 'tap'
import { readGhostPost } from './fixtures.js'

const settings = (values) => Object.entries(values).map(([key, value]) => ({ key, value }))
const gated = (html, visitors = false) =>
  `<!--kg-gated-block:begin nonMember:${visitors} memberSegment:"status:free" -->${html}<!--kg-gated-block:end-->`

t.test('in version 2, a tag keeps a post for members', async (t) => {
  for (const [state, type, name, members] of [
    ['draft', undefined, '#members', true],
    ['published', undefined, '#members', false],
    ['published', undefined, '#other', true],
    ['published', 'post', '#members', true],
  ]) {
    const tables = {
      tags: [{ id: 't', name, visibility: 'internal' }],
      posts_tags: [{ post_id: '1', tag_id: 't' }],
      settings: settings({ labs: JSON.stringify({ members }) }),
    }
    t.equal((await readGhostPost(t, { type }, tables)).state, state, `${type} ${name} ${members}`)
  }
})

t.test('a preview that visitors saw is named as held back', async (t) => {
  for (const [html, count] of [
    ['<p>Free</p><!--members-only--><p>Paid</p>', 1],
    ['<img src="/a.png"><!--members-only--><p>Paid</p>', 1],
    ['<p></p><!--members-only--><p>Paid</p>', 0],
    ['<p>Paid</p>', 0],
  ]) {
    const { state, losses } = await readGhostPost(t, { html, visibility: 'paid' })
    const named = losses.filter((loss) => loss.startsWith('its public part'))
    t.strictSame([state, named.length], ['draft', count], html)
  }
  const open = await readGhostPost(t, { html: '<p>A</p><!--members-only--><p>B</p>' })
  t.strictSame([open.state, open.losses], ['published', []])
})

t.test("members' appeals and players are left out of a post that stays public", async (t) => {
  const appeal = '<div class="kg-card kg-cta-card kg-cta-minimal">Code PLUM</div>'
  const player = '<iframe data-src="https://pods.example/1" data-kg-transistor-embed=""></iframe>'
  for (const card of [appeal, player]) {
    const { state, html, losses } = await readGhostPost(t, {
      html: `<p>A</p>${gated(card)}<p>B</p>`,
    })
    t.strictSame(
      [state, html, losses],
      ['published', '<p>A</p><p>B</p>', ['a card that only members saw']],
    )
  }
  t.match(await readGhostPost(t, { html: gated(appeal, true) }), {
    state: 'published',
    html: 'PLUM',
  })
  for (const html of [gated(appeal) + gated('<p>Recipe</p>'), gated(appeal).replace(':end', '')]) {
    t.equal((await readGhostPost(t, { html })).state, 'draft')
  }
})

t.test("a draft's part for members is pointed out", async (t) => {
  const { changes } = await readGhostPost(t, { status: 'draft', html: gated('<p>Recipe</p>') })
  t.strictSame(changes, ['has a part for members only, which publishing shows'])
})

t.test("a card's newer switch overrules its older one", async (t) => {
  const card = (html, visibility) => ({ type: 'html', html, visibility })
  const children = [
    card('A', { showOnWeb: false, web: { nonMember: true } }),
    card('B', { showOnWeb: true, web: { nonMember: false, memberSegment: 'status:free' } }),
    card('C', { showOnWeb: false }),
  ]
  const post = await readGhostPost(t, {
    html: null,
    lexical: JSON.stringify({ root: { children } }),
  })
  t.strictSame([post.html, post.losses], ['A', ['a card that only members saw']])
})

t.test('comments are pending if the site had turned them off', async (t) => {
  const comments = [{ id: 'a', post_id: '1', html: 'Hello', status: 'published' }]
  for (const [comments_enabled, approved] of [
    ['off', false],
    ['paid', true],
  ]) {
    const post = await readGhostPost(t, {}, { comments, settings: settings({ comments_enabled }) })
    t.hasStrict(post.comments, [{ approved }])
  }
})

t.test('an answer to a deleted reply stays in its thread', async (t) => {
  const comments = [
    { id: 'a' },
    { id: 'b', parent_id: 'a', status: 'deleted' },
    { id: 'c', parent_id: 'a', in_reply_to_id: 'b' },
  ].map((comment) => ({ post_id: '1', html: 'Hello', ...comment }))
  t.hasStrict((await readGhostPost(t, {}, { comments })).comments[1], { id: 'c', parentId: 'a' })
})

t.test('a page that hid its feature image has no cover', async (t) => {
  for (const [type, shown, url] of [
    ['page', 0, undefined],
    ['page', false, undefined],
    ['page', 1, '/a.png'],
    ['post', 0, '/a.png'],
  ]) {
    const fields = { type, feature_image: '/a.png', show_title_and_feature_image: shown }
    t.equal((await readGhostPost(t, fields)).cover?.url, url)
  }
})

t.test('every pattern of permalinks gives the old path', async (t) => {
  const fields = { author_id: 'a', published_at: Date.parse('2015-12-31T23:30:00Z') }
  for (const [permalinks, path, name = 'Tea'] of [
    ['/:year/:month/:day/:slug/', '/2016/01/01/post-1/'],
    ['/notes/:slug/', '/notes/post-1/'],
    ['/:author/:id/', '/ada/1/'],
    ['/:primary_author/:month/:slug/', '/ada/01/post-1/'],
    ['/:primary_tag/:slug/', '/tea/post-1/'],
    ['/:primary_tag/:slug/', '/all/post-1/', '#tea'],
  ]) {
    const post = await readGhostPost(t, fields, {
      users: [{ id: 'a', slug: 'ada' }],
      tags: [{ id: 't', name, slug: 'tea' }],
      posts_tags: [{ post_id: '1', tag_id: 't' }],
      settings: settings({ permalinks, activeTimezone: 'Europe/Oslo' }),
    })
    t.strictSame(post.addresses, [path, '/post-1/'])
  }
})

t.test('what a comment loses is named, if readers saw the comment', async (t) => {
  for (const [status, losses] of [
    ['published', ['underlining in a comment']],
    ['hidden', []],
  ]) {
    const comments = [{ id: 'a', post_id: '1', html: '<p>So <u>very</u> true</p>', status }]
    t.strictSame((await readGhostPost(t, {}, { comments })).losses, losses, status)
  }
})
