// A body shows what Ghost showed: no less, no more, and nothing twice.
import t from 'tap'
import { formerBodyOf } from '../../src/transfer/ghost/body.js'
import { readGhostPost } from './fixtures.js'

const htmlOf = async (t, fields) => (await readGhostPost(t, fields)).html
const lexical = (...children) => JSON.stringify({ root: { children } })

t.test("Markdown is read in Ghost's dialect", async (t) => {
  for (const [markdown, html] of [
    ['Text\n##Tight *one*', '<p>Text</p>\n<h2>Tight <em>one</em></h2>\n'],
    ['```\n#include\n```', '<pre><code>#include\n</code></pre>\n'],
    ['==so *very*== x^2+y^2', '<p><mark>so <em>very</em></mark> x^2+y^2</p>\n'],
    ['a == b == c, ~5 to ~6, ~~no~~', '<p>a == b == c, ~5 to ~6, <s>no</s></p>\n'],
    [
      '[==a==](/b) `==c==` run.sh',
      '<p><a href="/b"><mark>a</mark></a> <code>==c==</code> run.sh</p>\n',
    ],
    [
      '[Go](#lastbit)\n# Last bit',
      '<p><a href="#lastbit">Go</a></p>\n<h1 id="lastbit">Last bit</h1>\n',
    ],
  ]) {
    const mobiledoc = JSON.stringify({
      cards: [['card-markdown', { markdown }]],
      sections: [[10, 0]],
    })
    for (const fields of [{ markdown }, { markdown, html: markdown }, { mobiledoc }]) {
      t.equal(await htmlOf(t, { html: null, ...fields }), html)
    }
  }
  const card = { type: 'markdown', markdown: '==H~2~O== x^2^, ~5 to ~6' }
  t.equal(
    await htmlOf(t, { html: null, lexical: lexical(card) }),
    '<p><mark>H<sub>2</sub>O</mark> x<sup>2</sup>, ~5 to ~6</p>\n',
  )
  const written = '<div>\n\n    <p>Set in</p>\n</div>'
  t.equal(await htmlOf(t, { html: written, markdown: written }), written)
  const noted = await htmlOf(t, { html: null, markdown: 'So.[^a]\n\n[^a]: Ibid.' })
  t.match(noted, /href="#fn1"[^]*id="fn1"[^]*Ibid\./)
})

t.test('an inner list belongs to the item before it', async (t) => {
  const item = (child) => ({ type: 'listitem', children: [child] })
  const list = (...children) => ({ type: 'list', listType: 'number', children })
  const [a, b, c] = ['a', 'b', 'c'].map((text) => item({ type: 'text', text }))
  const fields = { html: null, lexical: lexical(list(a, item(list(b)), c)) }
  t.equal(await htmlOf(t, fields), '<ol><li>a<ol><li>b</li></ol></li><li>c</li></ol>')
  t.equal(formerBodyOf(fields), '<ol><li>a</li><li><ol><li>b</li></ol></li><li>c</li></ol>')
})

t.test('a card that Ghost did not show is not taken from the document', async (t) => {
  for (const card of [
    { type: 'video', src: '', caption: 'Unfinished' },
    { type: 'audio', src: '', title: 'Unfinished' },
    { type: 'file', src: '', fileTitle: 'Unfinished' },
    { type: 'button', buttonUrl: '', buttonText: 'Unfinished' },
    { type: 'bookmark', url: '', caption: 'Unfinished' },
    { type: 'embed', caption: 'Unfinished' },
    { type: 'codeblock', code: ' ', caption: 'Unfinished' },
    { type: 'header', version: 1, style: 'image', backgroundImageSrc: '/a.png' },
    { type: 'email-cta', html: 'For the newsletter' },
  ]) {
    t.equal(await htmlOf(t, { lexical: lexical(card) }), '<p>Body 1</p>', card.type)
  }
})

t.test('a button without a label does not double its card', async (t) => {
  const html = '<div class="kg-card kg-header-card kg-v2"><h2>Hello</h2></div>'
  const button = { buttonEnabled: true, buttonUrl: 'https://shop.example/a/b', buttonText: '' }
  const card = { type: 'header', version: 2, header: 'Hello', ...button }
  t.equal(await htmlOf(t, { html, lexical: lexical(card) }), html)
})

t.test('a header has its picture only in the style that showed it', async (t) => {
  for (const [style, isShown] of [
    ['image', true],
    ['dark', false],
  ]) {
    const html = `<div class="kg-header-card kg-style-${style}" data-kg-background-image="/a.png"><h2>Hi</h2></div>`
    const card = { type: 'header', version: 1, style, header: 'Hi', backgroundImageSrc: '/a.png' }
    for (const fields of [{ html }, { html: null, lexical: lexical(card) }]) {
      t.equal((await htmlOf(t, fields)).includes('<img src="/a.png"'), isShown)
    }
  }
})

t.test("a file's size, a bookmark's source and a video's poster are kept", async (t) => {
  const file = {
    html: '<div class="kg-file-card"><a href="/m.pdf"><div class="kg-file-card-title">Map</div><div class="kg-file-card-filename">m.pdf</div><div class="kg-file-card-filesize">3 KB</div></a></div>',
    lexical: lexical({ type: 'file', src: '/m.pdf', fileTitle: 'Map', fileName: 'm.pdf' }),
  }
  t.equal(
    await htmlOf(t, file),
    '<figure class="kg-card kg-file-card"><a href="/m.pdf">Map</a> (m.pdf)<figcaption>3 KB</figcaption></figure>',
  )
  const html =
    '<figure class="kg-bookmark-card"><div class="kg-bookmark-metadata"><span class="kg-bookmark-author">Gazette</span><span class="kg-bookmark-publisher">Bo</span></div></figure>'
  t.match(await htmlOf(t, { html }), 'Gazette</span> · <span')
  const card = { type: 'bookmark', url: '/a', metadata: { publisher: 'Gazette', author: 'Bo' } }
  t.match(await htmlOf(t, { html: null, lexical: lexical(card) }), '<p>Gazette · Bo</p>')
  const video = `<figure class="kg-video-card"><video src="/v.mp4" style="background: url('/v(1).jpg')"></video></figure>`
  t.match(await htmlOf(t, { html: video }), 'poster="/v(1).jpg"')
})

t.test("a members' form is left out of a document too", async (t) => {
  const card = { type: 'html', html: '<p>A</p><form data-members-form>Join</form>' }
  const { html, losses } = await readGhostPost(t, { html: null, lexical: lexical(card) })
  t.strictSame([html, losses], ['<p>A</p>', []])
})

t.test('injected code is named if it showed something', async (t) => {
  for (const [code, losses] of [
    ['<script src="https://charts.example/c.js"></script>', ['what its injected code showed']],
    ['<p>Thanks to Bo</p>', ['what its injected code showed']],
    ['<style>p { color: red }</style><script src="/prism.js"></script>', []],
  ]) {
    for (const field of ['codeinjection_head', 'codeinjection_foot']) {
      t.strictSame((await readGhostPost(t, { [field]: code })).losses, losses)
    }
  }
})

t.test("a link to Ghost's sign-up window is pointed out", async (t) => {
  const { changes } = await readGhostPost(t, { html: '<a href="#/portal/signup">Join</a>' })
  t.match(changes, [/sign-up window/])
})

t.test('a gallery has the rows that Ghost gave it', async (t) => {
  const gallery = (...images) =>
    htmlOf(t, { html: null, lexical: lexical({ type: 'gallery', images }) })
  const row = (...sources) =>
    `<div class="kg-gallery-row">${sources.map((src) => `<img src="${src}" alt="">`).join('')}</div>`
  t.equal(
    await gallery(...[...'abcdefg'].map((src) => ({ src })), { fileName: 'unfinished.png' }),
    `<figure class="kg-card kg-gallery-card">${row(...'abc')}${row(...'de')}${row(...'fg')}</figure>`,
  )
  t.match(
    await gallery({ src: 'a', title: 'Dawn', href: '/b' }),
    '<a href="/b"><img src="a" alt="" title="Dawn"></a>',
  )
  t.equal(await gallery({}), '')
})

t.test("mobiledoc's aside is a quotation", async (t) => {
  const mobiledoc = JSON.stringify({ sections: [[1, 'aside', [[0, [], 0, 'Said']]]] })
  t.equal(
    await htmlOf(t, { html: null, mobiledoc }),
    '<blockquote class="kg-blockquote-alt">Said</blockquote>',
  )
  t.equal(formerBodyOf({ mobiledoc }), '<aside>Said</aside>', 'but keys rest on what it was')
})
