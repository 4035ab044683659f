import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { openGhost } from '../../src/transfer/ghost/reader.js'
import { exportTo, importFile } from '../../src/transfer/index.js'
import { openBytes } from '../../src/transfer/input/bytes.js'
import { openText } from '../../src/transfer/input/text.js'
import { scratchFolder } from '../support/databases.js'

export function fileOf(t, content) {
  const path = join(scratchFolder(t), 'blog')
  writeFileSync(path, content)
  return path
}

export async function sourceOf(t, content, encoding) {
  const bytes = await openBytes(fileOf(t, content))
  t.teardown(() => bytes.close())
  return openText(bytes, encoding)
}

export function importInto(t, database, content, options) {
  return importFile(fileOf(t, content), { database, ...options })
}

export async function exportOf(database, options) {
  let text = ''
  await exportTo(async (piece) => (text += piece), { database, clock: () => 0, ...options })
  return text
}

/** A summary's findings, as counts by reason. */
export function reasons(findings) {
  return Object.fromEntries(findings.map(({ reason, count }) => [reason, count]))
}

export async function collect(items) {
  const all = []
  for await (const item of items) all.push(item)
  return all
}

/** Reads a foreign export with `open`, and sorts what it gives. */
export async function readWith(t, open, content, ...options) {
  const source = await sourceOf(t, content)
  const records = await collect((await open(source, ...options)).read())
  const skipped = {}
  for (const { reason, count } of records.filter((record) => record.type === 'skipped')) {
    skipped[reason] = (skipped[reason] ?? 0) + count
  }
  const posts = records.filter((record) => record.type === 'post')
  // Two functions are never equal.
  for (const post of posts) delete post.formerLength
  return { posts, skipped, notices: [...source.notices] }
}

const cdata = (text) => `<![CDATA[${String(text).replaceAll(']]>', ']]]]><![CDATA[>')}]]>`

const elements = (fields, prefix) =>
  Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `<${prefix}${name}>${cdata(value)}</${prefix}${name}>`)
    .join('\n')

export function wxrAuthor(id, login, name) {
  const fields = { id, login, email: 'author@mail.example', display_name: name }
  return `<wp:author>${elements(fields, 'wp:author_')}</wp:author>`
}

export function wxrComment(id, fields = {}) {
  const usual = {
    id,
    author: 'Guest',
    author_email: 'guest@mail.example',
    author_IP: '192.0.2.7',
    date_gmt: '2020-03-02 08:00:00',
    content: `Comment ${id}`,
    approved: 1,
    type: 'comment',
    parent: 0,
    user_id: 0,
  }
  return `<wp:comment>${elements({ ...usual, ...fields }, 'wp:comment_')}</wp:comment>`
}

export const wxrField = (key, value) =>
  `<wp:postmeta>${elements({ key, value }, 'wp:meta_')}</wp:postmeta>`

/** `inside` is further XML; any other field that is not named here is one of `wp:`. */
export function wxrItem(id, fields = {}) {
  const { title = `Post ${id}`, body = `Body ${id}`, creator = 'ada', ...rest } = fields
  const { excerpt = '', inside = '', ...wp } = rest
  const rss = { title, 'dc:creator': creator, 'content:encoded': body, 'excerpt:encoded': excerpt }
  const usual = {
    post_id: id,
    post_date: '2020-03-01 12:00:00',
    post_date_gmt: '2020-03-01 10:00:00',
    post_name: `post-${id}`,
    status: 'publish',
    post_type: 'post',
    post_password: '',
  }
  return `<item>${elements(rss, '')}\n${elements({ ...usual, ...wp }, 'wp:')}\n${inside}</item>`
}

export function wxr(items, options = {}) {
  const { authors = [wxrAuthor(1, 'ada', 'Ada')], site = 'https://blog.example' } = options
  const { encoding = 'UTF-8', version = '1.2' } = options
  return `<?xml version="1.0" encoding="${encoding}" ?>
<rss version="2.0" xmlns:excerpt="http://wordpress.org/export/${version}/excerpt/"
  xmlns:content="http://purl.org/rss/1.0/modules/content/"
  xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:wp="http://wordpress.org/export/${version}/">
<channel>
<title>A blog</title>
<wp:wxr_version>${version}</wp:wxr_version>
<wp:base_blog_url>${site}</wp:base_blog_url>
${[...authors, ...items].join('\n')}
</channel>
</rss>
`
}

export function ghostPost(id, fields = {}) {
  return {
    id: String(id),
    uuid: `00000000-0000-4000-8000-${String(id).padStart(12, '0')}`,
    title: `Post ${id}`,
    slug: `post-${id}`,
    html: `<p>Body ${id}</p>`,
    type: 'post',
    status: 'published',
    visibility: 'public',
    created_at: '2021-05-01T08:00:00.000Z',
    updated_at: '2021-05-03T08:00:00.000Z',
    published_at: '2021-05-02T08:00:00.000Z',
    ...fields,
  }
}

export function ghost(data) {
  return JSON.stringify({ db: [{ meta: { exported_on: 1620000000000, version: '5.80.0' }, data }] })
}

/** What the reader makes of a Ghost export with one post. */
export async function readGhostPost(t, fields, tables = {}) {
  return (await readWith(t, openGhost, ghost({ posts: [ghostPost(1, fields)], ...tables })))
    .posts[0]
}
