// What a post keeps of styles and of the attributes that stand for them.
import t from 'tap'
import { renderComment, renderPost } from '../../src/rendering/render.js'
import { activeParts } from './unsafe-markup.js'

const htmlOf = (body) => renderPost({ format: 'html', body, summary: null, embedHosts: [] }).html
const span = (style) => `<span style="${style}">a</span>`

function gives(name, cases) {
  t.test(name, async (t) => {
    for (const [body, html] of cases) {
      t.equal(htmlOf(body), html, body)
      t.equal(htmlOf(html), html, 'and stays so')
    }
  })
}

gives('alignment is kept, however it is written', [
  ['<p style="TEXT-ALIGN: Center; top:0">a</p>', '<p style="text-align:center">a</p>'],
  ['<p align="RIGHT">a</p>', '<p style="text-align:right">a</p>'],
  ['<p class="has-text-align-center">a</p>', '<p style="text-align:center">a</p>'],
  ['<p align="right" style="text-align:justify">a</p>', '<p style="text-align:justify">a</p>'],
  ['<td align="right">a</td>', '<td align="right">a</td>'],
  [span('text-align:center'), '<span>a</span>'],
  ['<img src="/a" align="left">', '<img src="/a" class="alignleft" />'],
  ['<img src="/a" class="alignright" style="float:right">', '<img src="/a" class="alignright" />'],
  ['<img src="/a" style="margin:0 auto 9px">', '<img src="/a" class="aligncenter" />'],
  ['<img src="/a" align="middle">', '<img src="/a" />'],
  ['<p style="padding-left:40px">a</p>', '<p class="type-indented">a</p>'],
  ['<p style="direction:rtl">a</p>', '<p dir="rtl">a</p>'],
])

gives('a colour is kept as its hue', [
  ...Object.entries({
    '#f00': 'red',
    '#FF6600': 'orange',
    gold: 'yellow',
    'rgb(0, 128, 0)': 'green',
    '#3366ff': 'blue',
    rebeccapurple: 'purple',
    '#ff00ff': 'pink',
  }).map(([colour, hue]) => [span(`color:${colour}`), `<span class="ink-${hue}">a</span>`]),
  ...['black', '#333', '#1f2937', 'rgba(255,0,0,0)'].map((colour) => [
    span(`color:${colour}`),
    '<span>a</span>',
  ]),
  ['<font color="ff0000">a</font>', '<span class="ink-red">a</span>'],
  ['<font color="black" face="Arial">a</font>', 'a'],
  [span('background-color:#ff0'), '<span><mark>a</mark></span>'],
  [span('background:#fafafa'), '<span>a</span>'],
  ['<td bgcolor="#d4edda">a</td>', '<td class="wash-green">a</td>'],
  ['<p class="has-pale-pink-background-color has-text-color">a</p>', '<p class="wash-pink">a</p>'],
  [
    '<mark style="background-color:rgba(0, 0, 0, 0)" class="has-inline-color has-vivid-red-color">a</mark>',
    '<span class="ink-red">a</span>',
  ],
])

gives('so are sizes, lines and numbering', [
  [span('font-size:8pt'), '<span class="type-small">a</span>'],
  [span('font-size:11pt'), '<span>a</span>'],
  [span('font-size:2em'), '<span class="type-large">a</span>'],
  ['<font size="+2">a</font>', '<span class="type-large">a</span>'],
  ['<big>a</big>', '<span class="type-large">a</span>'],
  ['<p class="has-small-font-size">a</p>', '<p class="type-small">a</p>'],
  [span('text-decoration:underline'), '<span><u>a</u></span>'],
  [`<a href="/">${span('text-decoration:underline')}</a>`, '<a href="/"><span>a</span></a>'],
  [span('vertical-align:super'), '<span><sup>a</sup></span>'],
  ['<ol style="list-style-type:upper-roman"></ol>', '<ol type="I"></ol>'],
  [
    '<img src="/a" width="800" height="600" style="width:200px">',
    '<img src="/a" width="200" height="150" />',
  ],
  ['<img src="/a" style="width:200px;height:auto">', '<img src="/a" width="200" />'],
])

t.test('nothing of a style gets through as it was written', async (t) => {
  const html = htmlOf(
    '<p align="center;position:fixed" bgcolor="url(/a)" class="ink-x has-a-color" style="color:red url(/b)">a</p>',
  )
  t.equal(html, '<p class="ink-red" style="text-align:center">a</p>')
  t.strictSame(activeParts(html), [])
})

t.test('a comment keeps none of them', async (t) => {
  const style = 'text-align:center;color:red;text-decoration:underline;vertical-align:sub'
  t.equal(renderComment(`<p style="${style}">a</p>`).trim(), '<p>a</p>')
})

gives('so is what browsers write when text is pasted', [
  ['<p style="text-align:-webkit-center">a</p>', '<p style="text-align:center">a</p>'],
  [span('font:italic 36px/1.2 Georgia'), '<span class="type-large"><em>a</em></span>'],
  [span('font:14px/30px Georgia'), '<span>a</span>'],
  [span('background:none repeat scroll 0% 0% rgb(255, 255, 0)'), '<span><mark>a</mark></span>'],
  [span('background:none repeat scroll 0% 0% #ff0'), '<span><mark>a</mark></span>'],
  [span('background:none repeat scroll 0% 0% #fff'), '<span>a</span>'],
])
