import t from 'tap'
import { openGhost } from '../../src/transfer/ghost/reader.js'
import { ghost, ghostPost, readGhostPost, readWith } from './fixtures.js'

const read = (t, json, siteUrl) => readWith(t, openGhost, json, siteUrl)

const TABLES = {
  posts: [ghostPost(1, { custom_excerpt: 'In short', title: 'Q&amp;A 🙂' })],
  posts_authors: [
    { post_id: '1', author_id: 'b', sort_order: 1 },
    { post_id: '1', author_id: 'a', sort_order: 0 },
  ],
  posts_tags: ['y', 'z', 'x'].map((tag_id, at) => ({ post_id: 1, tag_id, sort_order: 9 - at })),
  tags: [
    { id: 'x', name: 'Tea' },
    { id: 'y', name: 'News' },
    { id: 'z', name: '#hidden', visibility: 'internal' },
  ],
  users: [
    { id: 'a', name: 'Ada', slug: 'ada' },
    { id: 'b', name: 'Bo', slug: 'bo' },
  ],
}

t.test('a post is joined with tables that come after it, with or without "db"', async (t) => {
  const { posts } = await read(t, ghost(TABLES))
  t.hasStrict(posts[0], {
    title: 'Q&amp;A 🙂',
    slug: 'post-1',
    html: '<p>Body 1</p>',
    excerpt: 'In short',
    author: { name: 'Ada' },
    state: 'published',
    createdAt: Date.parse('2021-05-01T08:00:00Z'),
    publishedAt: Date.parse('2021-05-02T08:00:00Z'),
    updatedAt: Date.parse('2021-05-03T08:00:00Z'),
  })
  t.strictSame(posts[0].tags, ['Tea', 'News'])
  t.match(posts[0].changes, [/several authors/, /internal tags/])
  const bare = JSON.stringify({ data: TABLES, meta: {} }, null, 2).replace('🙂', '\\ud83d\\ude42')
  t.strictSame((await read(t, bare)).posts, posts)
})

t.test('version 2 has "page" and "author_id"', async (t) => {
  const posts = [0, 1].map((page) => ghostPost(page, { type: undefined, page, author_id: 'b' }))
  posts.push(ghostPost(2, { type: 'page' }), ghostPost(3, { type: 'Post ' }))
  const result = await read(t, ghost({ posts, users: TABLES.users }))
  t.equal(result.posts[0].author.name, 'Bo')
  t.strictSame(
    result.posts.map((post) => post.standalone),
    [false, true, true, false],
  )
})

t.test('only what everyone could read is published', async (t) => {
  const gated = (open) =>
    `<!--kg-gated-block:begin nonMember:${open} memberSegment:"" -->a<!--kg-gated-block:end-->`
  const setting = (key, value) => ({ settings: [{ key, value }] })
  for (const [state, fields, tables] of [
    ['scheduled', { status: 'scheduled' }],
    ['draft', { status: 'draft' }],
    ['draft', { status: undefined }],
    ['draft', { status: 'sent' }],
    ['draft', { visibility: 'members' }],
    ['draft', { visibility: 'paid' }],
    ['draft', { visibility: 'tiers', status: 'scheduled' }],
    ['draft', { html: gated(false) }],
    ['published', { html: gated(true) }],
    ['draft', { status: 'scheduled' }, { posts_meta: [{ post_id: '1', email_only: 1 }] }],
    ['published', {}, { posts_meta: [{ post_id: '1', email_only: 0 }] }],
    ['draft', {}, setting('is_private', 'true')],
    ['draft', {}, setting('isPrivate', 'true')],
    ['published', {}, setting('is_private', 'false')],
    ['draft', { visibility: undefined }, setting('default_content_visibility', 'members')],
    ['published', { visibility: undefined }],
  ]) {
    t.equal((await readGhostPost(t, fields, tables)).state, state, JSON.stringify([fields, tables]))
  }
})

t.test("the placeholder for the site's address", async (t) => {
  const json = ghost({ posts: [ghostPost(1, { html: '<img src="__GHOST_URL__/a.png">' })] })
  const [resolved] = (await read(t, json, 'https://blog.example/$&/')).posts
  t.equal(resolved.html, '<img src="https://blog.example/$&/a.png">')
  const [relative] = (await read(t, json)).posts
  t.equal(relative.html, '<img src="/a.png">')
  t.match(relative.changes, [/--site-url was not given/])
})

t.test('a post with only a mobiledoc document', async (t) => {
  const mobiledoc = JSON.stringify({
    markups: [['a', ['href', '/?a&b']], ['em']],
    atoms: [['soft-return', '', {}]],
    cards: [
      ['markdown', { markdown: '# Head' }],
      ['email', { html: 'For the newsletter' }],
    ],
    // prettier-ignore
    sections: [
      [1, 'p', [[0, [0, 1], 1, '1 < 2'], [1, [], 0, 0], [0, [], 1, 'on']]],
      [3, 'ol', [[[0, [], 0, 'one']]]],
      [10, 0],
      [10, 1],
    ],
  })
  const post = await readGhostPost(t, { html: null, mobiledoc })
  t.equal(
    post.html,
    '<p><a href="/?a&amp;b"><em>1 &lt; 2</em><br>on</a></p><ol><li>one</li></ol><h1>Head</h1>\n',
  )
  t.match(post.changes, [/card of the kind "email"/, /made from its mobiledoc/])
  t.match((await readGhostPost(t, { html: null, mobiledoc: '{' })).changes, [/cannot be read/])
})

t.test('a post with only a lexical document', async (t) => {
  const text = (text, format = 0) => ({ type: 'extended-text', text, format })
  const lexical = (...children) => JSON.stringify({ root: { type: 'root', children } })
  const post = await readGhostPost(t, {
    html: undefined,
    lexical: lexical(
      { type: 'extended-heading', tag: 'h3', children: [text('Head')] },
      { type: 'paragraph', children: [{ type: 'link', url: '/a', children: [text('both', 3)] }] },
      { type: 'image', src: '/a.png', alt: '"A"', caption: 'Seen' },
      { type: 'codeblock', code: '<b>', language: 'html' },
      { type: 'html', html: 'For members', visibility: { web: { nonMember: false } } },
    ),
  })
  t.equal(
    post.html,
    '<h3>Head</h3><p><a href="/a"><em><strong>both</strong></em></a></p>' +
      '<figure><img src="/a.png" alt="&quot;A&quot;"><figcaption>Seen</figcaption></figure>' +
      '<pre><code class="language-html">&lt;b&gt;</code></pre>',
  )
  const blank = lexical({ type: 'paragraph', children: [] })
  t.equal((await readGhostPost(t, { html: null, lexical: blank })).html, '')
})

t.test('comments, which a full backup holds', async (t) => {
  const comment = (id, fields) => ({ id, post_id: '1', html: id, status: 'published', ...fields })
  const comments = [
    comment('a', { member_id: 'm' }),
    comment('b', { parent_id: 'a', status: 'hidden' }),
    comment('c', { parent_id: 'a', in_reply_to_id: 'b' }),
    comment('d', { status: 'deleted' }),
  ]
  const post = await readGhostPost(t, {}, { comments, members: [{ id: 'm', name: 'Mia' }] })
  t.strictSame(
    post.comments.map(({ id, parentId, guestName, approved }) => [
      id,
      parentId,
      guestName,
      approved,
    ]),
    [
      ['a', null, 'Mia', true],
      ['b', 'a', '', false],
      ['c', 'b', '', true],
    ],
  )
})

t.test('a long body reads as it was written, wherever the chunks end', async (t) => {
  const html = 'é"東\\🙂\n'.repeat(30_000)
  const json = ghost({ posts: [ghostPost(1, { html })] })
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
  for (const file of [json, json.replace(/[^ -~]/g, escape)]) {
    t.ok((await read(t, file)).posts[0].html === html)
  }
})

t.test('a faulty file is refused with the place, and is never quoted', async (t) => {
  const json = ghost(TABLES)
  for (let end = 1; end < json.length; end += 61) {
    await t.rejects(read(t, json.slice(0, end)), /is cut off: it ends at line 1, column \d+$/)
  }
  await t.rejects(
    read(t, '{"data": {"users": [\n{"id": 1,\n  "password" "secret"}]}}'),
    /is not valid JSON: the fault is at or just after line 3, column 14$/,
  )
  await t.rejects(read(t, `${json}${json}`), /is not valid JSON/)
  await t.rejects(read(t, '{"name": "a package"}'), /no export of Ghost or Postern/)
  t.strictSame((await read(t, ghost({ posts: [] }))).posts, [])
})
