// What readers saw is kept or named, and what they never saw is neither.
import t from 'tap'
import { renderPost } from '../../src/rendering/render.js'
import { openWordPress } from '../../src/transfer/wordpress/reader.js'
import { readGhostPost, readWith, wxr, wxrComment, wxrField, wxrItem } from './fixtures.js'

const read = (t, ...items) => readWith(t, openWordPress, wxr(items))
const readPost = async (t, fields, ...others) =>
  (await read(t, wxrItem(1, fields), ...others)).posts[0]
const styled = (style, name = 'p') => `<${name} style="${style}">a</${name}>`

async function loses(t, cases) {
  for (const [body, ...losses] of cases) {
    t.strictSame((await readPost(t, { body })).losses, losses, body)
    t.strictSame((await readGhostPost(t, { html: body })).losses, losses, 'from Ghost too')
  }
}

t.test('a look that rendering drops is named', (t) =>
  loses(t, [
    [styled('color:hsl(0 90% 40%)'), 'the colour of text'],
    ['<p class="has-accent-color">a</p>', 'the colour of text'],
    [styled('background:linear-gradient(red,blue)'), 'a background colour'],
    ['<div style="background-image:url(https://a.example/b.png)"></div>', 'a background picture'],
    [styled('font-size:5vw'), 'the size of text'],
    [styled('border:1px solid #ccc', 'div'), 'a border'],
    [styled('font-variant:small-caps'), 'small capitals'],
    [styled('list-style-type:lower-greek', 'ol'), 'the numbering of a list'],
    [styled('writing-mode:vertical-rl'), 'the style "writing-mode"'],
    ['<div style="white-space:pre">a\n  b</div>', 'the indenting of lines'],
    ['<p class="has-drop-cap">a</p>', 'a drop cap'],
    [
      '<iframe src="https://a.example/" align="right"></iframe>',
      'the flow of text around something',
    ],
    ['<style>p { color: red }</style><p>a</p>', 'a style sheet'],
    ['<style>p { color: crimson }</style><p>a</p>', 'a style sheet'],
    [styled('font:small-caps 14px serif'), 'small capitals'],
    ['<marquee>a</marquee><button>b</button>', 'moving text', 'a button'],
    ['<form><input><button style="border:1px solid">b</button></form>', 'a form'],
    [`${'<div>'.repeat(600)}<big>a</big>`, 'its formatting, which is nested too deeply'],
  ]),
)

t.test('a look that rendering keeps is no loss', (t) =>
  loses(t, [
    [styled('text-align:center;color:#c00;font-size:30px;background:#ff9')],
    [styled('text-decoration:underline;font-weight:700;font-style:italic', 'span')],
    [styled('font-weight:bold', 'strong')],
    ['<center><font color="red" size="5">a</font><img src="/a" align="left"></center>'],
    ['<p><input type="checkbox" checked> a</p>'],
    ['<img src="/b.png"><div style="background-image:url(/b.png)">a</div>'],
  ]),
)

t.test('nor is what editors leave behind', (t) =>
  loses(t, [
    [styled('font-weight:400;margin:0in 0in 8pt;mso-bidi-language:AR-SA;font-family:Calibri')],
    [styled('color:#222;background-color:#fff;font-size:14.6667px;line-height:1.38', 'span')],
    [styled('border:0px solid #eee;orphans:2;-webkit-text-stroke-width:0px;--tw-ring:1px')],
    [styled('font-variant-ligatures:common-ligatures;white-space:pre-wrap;color:var(--text)')],
    ['<a href="/" style="color:#15c;text-decoration:underline">a</a>'],
    ['<img src="/a" style="font-weight:bold;color:red;border:1px solid">'],
    ['<p style="border:1px solid"></p><p hidden style="font-size:5vw">a</p>'],
    ['<style>p.MsoNormal { margin: 0 }</style><p>a</p>'],
    ['<pre>&lt;p style="border:1px solid"&gt;</pre>'],
  ]),
)

t.test("a cover's caption that has links also closes the body", async (t) => {
  const caption = 'Photo by <a href="https://photos.example/bo">Bo</a>'
  const credit = `<div class="wp-caption-text wp-cover-credit">${caption}</div>`
  const attachment = (excerpt) =>
    wxrItem(2, { post_type: 'attachment', attachment_url: 'https://a.example/c.png', excerpt })
  const both = async (caption, body = '<p>Words.</p>') => [
    await readPost(t, { body, inside: wxrField('_thumbnail_id', 2) }, attachment(caption)),
    await readGhostPost(t, { html: body, feature_image: '/c.png', feature_image_caption: caption }),
  ]

  for (const { html, cover, losses } of await both(caption)) {
    t.strictSame([html, cover.caption, losses], [`<p>Words.</p>${credit}`, 'Photo by Bo', []])
    const rendered = renderPost({ format: 'html', body: html, summary: null, embedHosts: [] })
    t.strictSame([rendered.html, rendered.excerpt], [html, 'Words.'])
  }
  for (const { html } of await both(caption, `<p>${caption}</p>`)) {
    t.equal(html, `<p>${caption}</p>`, 'but not twice')
  }
  for (const [written, ...lost] of [
    ['<em>Dawn</em>', "the formatting of its cover's caption"],
    ['<span style="white-space: pre-wrap;">Dawn</span>'],
  ]) {
    for (const { html, cover, losses } of await both(written)) {
      t.strictSame([html, cover.caption, losses], ['<p>Words.</p>', 'Dawn', lost])
    }
  }
  const uncovered = await readGhostPost(t, { feature_image_caption: caption })
  t.equal(uncovered.html, '<p>Body 1</p>', 'nobody saw the caption of no picture')
})

t.test('what a title, an excerpt or a comment loses is named', async (t) => {
  for (const [fields, ...losses] of [
    [{ title: 'On <em>Emma</em>' }, 'the formatting of its title'],
    [{ title: 'The <b> element' }],
    [{ title: '<span>Plain</span>' }],
    [{ excerpt: styled('border:1px solid') }, 'a border in its excerpt'],
    [
      { inside: wxrComment(1, { content: '<p align="center">a</p>' }) },
      'the alignment of text in a comment',
    ],
    [{ inside: wxrComment(1, { content: styled('color:#000;font-weight:700', 'span') }) }],
  ]) {
    t.strictSame((await readPost(t, fields)).losses, losses, JSON.stringify(fields))
  }
})

t.test("commenters' websites are counted", async (t) => {
  const inside = ['https://bo.example', 'http://', ''].map((author_url, id) =>
    wxrComment(id + 1, { author_url }),
  )
  const { skipped } = await read(t, wxrItem(1, { inside: inside.join('') }))
  t.strictSame(skipped, { "links from commenters' names to their websites": 1 })
})
