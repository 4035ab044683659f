import t from 'tap'
import { onBothEngines, startApp } from '../../support/app.js'
import { listed } from '../posts/expect.js'
import { search, slugs } from './support.js'

const SCOTLAND = '🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}'
const WALES = '🏴\u{e0067}\u{e0062}\u{e0077}\u{e006c}\u{e0073}\u{e007f}'
const LONG = 'taumata'.repeat(12)

const BODIES = {
  gallery: 'A gallery of recipes.',
  markup: 'Use snake\\_case, re**tort** <!-- unseen --> and [a link](https://hidden.example/).',
  open: 'It is open source.',
  apart: 'The source is open.',
  news: 'Good news',
  plus: 'Written in C++, mostly',
  plain: 'Written in C',
  accent: 'Un CAFÉ à Łódź, Straße 5',
  tokyo: '我住在東京都',
  kyoto: '東京と京都',
  thai: 'ฉันรักภาษาไทยมาก',
  persian: 'کتاب فارسی ۱۴۰۲',
  arabic: 'كتـــاب ٢٠٢٤',
  marks: 'Zorbo™ and quiblet¹ cover 9 m²',
  flags: `🇦🇺🇸🇪 ${SCOTLAND} 🏳️‍🌈`,
  states: '🇺🇸 🏴 🏳️ 🌈',
  long: LONG,
  mixed: '漢ทะเลสาบ',
  endless: `${'一'.repeat(9999)}二三四`,
  jamo: '정말 ㅋㅋㅋㅠㅠ 웃겨',
  dont: "The team don't",
  signs: 'If a &lt; b & "c" `<script>alert(1)</script>` then',
}

// These hold for `q` on the list of posts too.
const FOLDED = [
  ['cafe LODZ strasse', 'accent'],
  ['東京', 'kyoto', 'tokyo'],
  ['東京都', 'tokyo'],
  ['ภาษา', 'thai'],
  ['ภาษาไทยมา', 'thai'],
  ['ไทยรัก'],
  ['ㅋㅋㅋㅠㅠ', 'jamo'],
  ['ทะเลสาบ', 'mixed'],
  ['一二三四', 'endless'],
  ['كتاب', 'arabic', 'persian'],
  ['فارسي 1402', 'persian'],
  ['۲۰۲۴', 'arabic'],
  ['zorbo quiblet', 'marks'],
  ['Zorbo™ quiblet¹ m²', 'marks'],
  ['m2', 'marks'],
  ['🇺🇸', 'states'],
  ['🇸🇪', 'flags'],
  [SCOTLAND, 'flags'],
  [WALES],
  ['🏴', 'states'],
  ['🏳️‍🌈', 'flags'],
  ['🌈', 'states'],
  ['c++', 'plus'],
  [LONG, 'long'],
]

const RANKED_ONLY = [
  ['galler', 'gallery'],
  ['recipe galleries', 'gallery'],
  ['recipes g', 'gallery'],
  ['recipes ga', 'gallery'],
  ['recipes gal', 'gallery'],
  ['gal recipes'],
  ['"gallery of recipe"'],
  ['"gallery of rec', 'gallery'],
  ['snake_case', 'markup'],
  ['retort', 'markup'],
  ['tort'],
  ['unseen'],
  ['hidden'],
  ['open-source', 'apart', 'open'],
  ['"open source"', 'open'],
  ['“source is open”', 'apart'],
  ['"source open"'],
  ['"new"'],
  [LONG.slice(0, 70), 'long'],
  ['hiking', 'tagged'],
  ['hikes', 'tagged'],
  ['"long hiking"', 'tagged'],
  ['summary', 'tagged'],
  ['about', 'page'],
]

onBothEngines(t, 'what a search finds', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  const ada = await api.user()
  for (const [slug, contents] of Object.entries(BODIES)) {
    await api.article({ title: 'Entry', slug, contents })
  }
  const tags = ['Long hiking', 'İzmir']
  await api.article({ slug: 'tagged', title: 'Entry', text: 'A summary', tags, user_id: ada.id })
  await api.article({ slug: 'page', title: 'About <us> & "them"', standalone: true })
  const note = await api.create('/api/posts', { text: 'A brief\nmemo.', user_id: ada.id })

  for (const [q, ...expected] of [...FOLDED, ...RANKED_ONLY]) {
    t.strictSame((await slugs(api.guest, q)).sort(), expected, q)
  }
  for (const [q, ...expected] of [
    ...FOLDED,
    ['hidden unseen tort', 'markup'],
    ['retort'],
    ['hiking'],
    ['recipe'],
  ]) {
    const found = await listed(api, `/api/posts?q=${encodeURIComponent(q)}`, 'slug')
    t.strictSame(found.sort(), expected, `${q} in the list`)
  }

  t.strictSame(await slugs(api, 'entry', { tag: 'IZMIR' }), ['tagged'])
  t.strictSame(await slugs(api, 'entry', { user_id: ada.id.toUpperCase() }), ['tagged'])
  t.strictSame((await api.get('/api/search?q=entry&tag=izmir&tag=other')).body, [])

  for (const [q, snippet] of [
    ['recipe galler', 'A <mark>gallery</mark> of <mark>recipes</mark>.'],
    ['"open source"', 'It is <mark>open source</mark>.'],
    ['strasse lodz cafe', 'Un <mark>CAFÉ</mark> à <mark>Łódź</mark>, <mark>Straße</mark> 5'],
    ['東京都', '我住在<mark>東京都</mark>'],
    ['ภาษา', 'ฉันรัก<mark>ภาษา</mark>ไทยมาก'],
    ['ㅋㅋㅋㅠㅠ', '정말 <mark>ㅋㅋㅋㅠㅠ</mark> 웃겨'],
    ['كتاب 2024', '<mark>كتـــاب</mark> <mark>٢٠٢٤</mark>'],
    ['zorbo quiblet', '<mark>Zorbo</mark>™ and <mark>quiblet</mark>¹ cover 9 m²'],
    ["don't", 'The team <mark>don</mark>&#39;<mark>t</mark>'],
    ['c++', 'Written in <mark>C++</mark>, mostly'],
    [
      'alert',
      'If a &lt; b &amp; &quot;c&quot; &lt;script&gt;<mark>alert</mark>(1)&lt;/script&gt; then',
    ],
    ['memo', 'A brief <mark>memo</mark>.'],
  ]) {
    t.equal((await search(api, q))[0].snippet_html, snippet, `the snippet for ${q}`)
  }
  t.equal(
    (await search(api, 'us about'))[0].title_html,
    '<mark>About</mark> &lt;<mark>us</mark>&gt; &amp; &quot;them&quot;',
  )
  const [summary] = (await api.get('/api/summaries?kind=note')).body
  t.strictSame(await search(api, 'brief'), [
    { ...summary, id: note.id, title_html: null, snippet_html: 'A <mark>brief</mark> memo.' },
  ])

  t.strictSame((await api.get('/api/search')).body, [])
  for (const q of [
    '',
    ' ',
    '"',
    '""',
    '\u200d',
    '*',
    "'",
    '\\',
    'a:* | !b',
    'NEAR(',
    'a\0b',
    'ÀÆ§§',
    '東'.repeat(900),
    'a b '.repeat(900),
  ]) {
    t.type(await search(api, q), Array, `${q.slice(0, 12)} is no error`)
  }
  const certain = await api.article({ title: 'Up to 100% certain' })
  for (const raw of ['100%+certain', 'certain%00', '%FF+certain']) {
    t.match((await api.get(`/api/search?q=${raw}`)).body, [{ id: certain.id }], raw)
  }
  t.equal((await api.get('/api/search?q=a&limit=101')).status, 400)

  const filler = (word) => `${word} words that say little. `.repeat(1000)
  await api.article({
    contents: `${filler('Early')}A yak. ${filler('Later')}The yak met a zebra. ${filler('Last')}`,
  })
  const [{ snippet_html }] = await search(api, 'zebra yak')
  t.match(snippet_html, /^…\w.{20,60} <mark>yak<\/mark> met a <mark>zebra<\/mark>\. .{80,160}\S…$/)
})
