import fc from 'fast-check'
import t from 'tap'
import { renderHtml } from './support.js'
import { activeParts, UNSAFE } from './unsafe-markup.js'

const MARKUPS = ['markdown', 'html', 'comment']

const FRAME =
  'loading="lazy" sandbox="allow-scripts allow-same-origin allow-popups ' +
  'allow-popups-to-escape-sandbox allow-presentation" allow="encrypted-media; picture-in-picture" ' +
  'referrerpolicy="strict-origin-when-cross-origin" allowfullscreen></iframe>'

/** Each case is a source and its HTML, in which `#:` and `id=":` stand for the prefix of ids. */
function renders(t, markups, cases) {
  for (const markup of markups) {
    for (const [source, html = source] of cases) {
      const actual = renderHtml(source, markup).replaceAll('user-content-', ':')
      const bare = actual.trim().replace(/^<p>((?:(?!<p>)[^])*)<\/p>$/, '$1')
      t.equal(bare.replace(/\n(?=<)|(?<=>)\n/g, ''), html, `${markup}: ${source}`)
    }
  }
}

t.test('Markdown', async (t) => {
  for (const [source, html] of [
    [
      '# Title\n\n*a* **b** ~~c~~',
      '<h1 id="user-content-title">Title</h1><p><em>a</em> <strong>b</strong> <s>c</s></p>',
    ],
    ['[a](/b?c=1&d=2 "e")', '<p><a href="/b?c=1&amp;d=2" title="e">a</a></p>'],
    ['![A cat](/cat.png)', '<p><img src="/cat.png" alt="A cat" /></p>'],
    ['3. a\n4. b', '<ol start="3"><li>a</li><li>b</li></ol>'],
    ['```js\n<script>\n```', '<pre><code class="language-js">&lt;script&gt;</code></pre>'],
    [
      'a|b\n-|-:\n1|2',
      '<table><thead><tr><th>a</th><th style="text-align:right">b</th></tr></thead>' +
        '<tbody><tr><td>1</td><td style="text-align:right">2</td></tr></tbody></table>',
    ],
    ['1 < 2 & <kbd>Esc</kbd>', '<p>1 &lt; 2 &amp; <kbd>Esc</kbd></p>'],
  ]) {
    t.equal(renderHtml(source, 'markdown').replaceAll('\n', ''), html, source)
  }
})

t.test('HTML keeps the markup of a blog, and loses the rest', async (t) => {
  for (const [source, html = source] of [
    [
      '<figure class="wp-block-image"><img src="/a.png" alt="" width="9" /><figcaption>A</figcaption></figure>',
    ],
    ['<picture><source srcset="/a.webp 2x" type="image/webp" /><img src="/a.png" /></picture>'],
    ['<table><colgroup><col span="2" /></colgroup><tr><td colspan="2">a<wbr />b</td></tr></table>'],
    ['<p lang="he" dir="rtl"><a href="mailto:a@example.com">*a*</a></p>'],
    [
      '<p id="top" class="navbar aligncenter" style="position:fixed">a',
      '<p class="aligncenter">a</p>',
    ],
    [
      '<td style="color:red; TEXT-ALIGN: Center">a</td>',
      '<td class="ink-red" style="text-align:center">a</td>',
    ],
    ['<td style="top:0">a</td>', '<td>a</td>'],
    ['a<script>b</script><style>c</style><font>d</font></div>', 'ad'],
  ]) {
    t.equal(renderHtml(source, 'html'), html, source)
  }
})

t.test('a comment has less markup, and its links pass no credit', async (t) => {
  for (const [source, html] of [
    ['[a](https://example.com)', '<p><a href="https://example.com" rel="nofollow ugc">a</a></p>'],
    ['<a href="/" rel="me" target="_top">a</a>', '<p><a href="/" rel="nofollow ugc">a</a></p>'],
    ['# Loud', '<p>Loud</p>'],
    ['![b](/b.png)', '<p><a href="/b.png" rel="nofollow ugc">b</a></p>'],
    ['<img src="/b.png">', '<a href="/b.png" rel="nofollow ugc">/b.png</a>'],
    ['[![b](/b.png)](/c)', '<p><a href="/c" rel="nofollow ugc">b</a></p>'],
    ['Thanks!\nSam', '<p>Thanks!<br />Sam</p>'],
    [
      'https://youtu.be/a',
      '<p><a href="https://youtu.be/a" rel="nofollow ugc">https://youtu.be/a</a></p>',
    ],
    [
      '<iframe src="https://youtube.com/embed/a" title="A"></iframe>',
      '<a href="https://youtube.com/embed/a" rel="nofollow ugc">A</a>',
    ],
    ['A.[^1]\n\n[^1]: Ibid.', '<p>A.[^1]</p><p>[^1]: Ibid.</p>'],
    ['<h1>a</h1>', '<p>&lt;h1&gt;a&lt;/h1&gt;</p>'],
    ['> `a` **b**', '<blockquote><p><code>a</code> <strong>b</strong></p></blockquote>'],
  ]) {
    t.equal(renderHtml(source, 'comment').replaceAll('\n', ''), html, source)
  }
})

t.test('in Markdown, a tag that is not allowed or not complete is text', async (t) => {
  const asText = (source) => [source, source.replaceAll('<', '&lt;').replaceAll('>', '&gt;')]
  renders(
    t,
    ['markdown', 'comment'],
    [
      ...[
        'Use a <script> tag. Then reload.',
        'List<String>',
        'Map<K, List<V>>',
        'if a<b and c>d',
        'Use <b> or <div>.',
        '<style>a</style>',
        '<textarea> is a box',
        '<div> is a block',
        '<pre> keeps spaces',
        '<li> is an item',
        'An <img> or an <iframe> or an <input>',
        'End with </b>.',
        '<?php echo 1 ?>',
        '<!DOCTYPE html>',
        '<!-- open',
      ].map(asText),
      ['<script>\n\n*next*', '<p>&lt;script&gt;</p><p><em>next</em></p>'],
      ['Use <b> and <b>this</b>', 'Use &lt;b&gt; and <b>this</b>'],
      [
        'Open <i> here.\n\nEnd </i> there.',
        '<p>Open &lt;i&gt; here.</p><p>End &lt;/i&gt; there.</p>',
      ],
      [
        '<blockquote>List<T> <i>a</blockquote>',
        '<blockquote>List&lt;T&gt; &lt;i&gt;a</blockquote>',
      ],
      ['a <!-- aside --> b', 'a  b'],
      ['[Edit]: typo'],
    ],
  )
  renders(
    t,
    ['markdown'],
    [
      [
        '<details><summary>a</summary>\n\n*b*\n\n</details>',
        '<details><summary>a</summary><p><em>b</em></p></details>',
      ],
      [
        '<center><font color=red>a</font></center>',
        '<div style="text-align:center"><span class="ink-red">a</span></div>',
      ],
      [
        'a|b\n-|-\n1|`x|y`',
        '<table><thead><tr><th>a</th><th>b</th></tr></thead><tbody><tr><td>1</td><td><code>x|y</code></td></tr></tbody></table>',
      ],
    ],
  )
})

t.test('in HTML, what was never meant as a tag is text', async (t) => {
  renders(
    t,
    ['html'],
    [
      ['List<String> and <o:p>a</o:p>', 'List&lt;String&gt; and a'],
      ['<pre><bed>3</bed> <stdio.h></pre>', '<pre>&lt;bed&gt;3&lt;/bed&gt; &lt;stdio.h&gt;</pre>'],
      ['<pre><?php echo 1 ?></pre>', '<pre>&lt;?php echo 1 ?&gt;</pre>'],
      ['<svg><style>a</style><path d="b"/><text>c</text></svg>d', 'c d'],
      ['<img data-src="/a"><noscript><img src="/a"></noscript>', '<img src="/a" />'],
      ['a <script> b', 'a &lt;script&gt; b'],
      ['if a<b then', 'if a&lt;b then'],
      ['<textarea>a</textarea>', '<pre>a</pre>'],
    ],
  )
})

t.test('footnotes, tasks, addresses and emphasis beside Chinese', async (t) => {
  const box =
    '<li class="task-list-item"><input class="task-list-item-checkbox" type="checkbox" disabled'
  renders(
    t,
    ['markdown'],
    [
      [
        'A claim.[^a]\n\n[^a]: Ibid.',
        '<p>A claim.<sup class="footnote-ref"><a href="#:fn1" id=":fnref1">[1]</a></sup></p>' +
          '<hr class="footnotes-sep" /><section class="footnotes"><ol class="footnotes-list">' +
          '<li class="footnote-item" id=":fn1"><p>Ibid. <a href="#:fnref1" class="footnote-backref">↩︎</a></p></li></ol></section>',
      ],
      ['A.[^1] ^[a-z]\n\n[^2]: Loose.', '<p>A.[^1] ^[a-z]</p><p>[^2]: Loose.</p>'],
      [
        '- [x] a\n- [ ] b',
        `<ul class="contains-task-list">${box} checked /> a</li>${box} /> b</li></ul>`,
      ],
      [
        '(https://example.com/a_b_).',
        '(<a href="https://example.com/a_b_">https://example.com/a_b_</a>).',
      ],
      [
        '见https://example.com/a。好',
        '见<a href="https://example.com/a">https://example.com/a</a>。好',
      ],
      [
        'www.example.com, not README.md',
        '<a href="https://www.example.com">www.example.com</a>, not README.md',
      ],
      ['a@example.com', '<a href="mailto:a@example.com">a@example.com</a>'],
    ],
  )
  renders(t, ['markdown', 'comment'], [['**注意：**请备份', '<strong>注意：</strong>请备份']])
})

t.test('formulas are marked, and prices are not', async (t) => {
  renders(t, MARKUPS, [
    ['$x_{i} + y_{j}$', '<span class="math inline">\\(x_{i} + y_{j}\\)</span>'],
    ['$$a*b \\\\ c*\\{d\\}$$', '<span class="math display">\\[a*b \\\\ c*\\{d\\}\\]</span>'],
    ['$$\na\n- b\n=\nc\n$$', '<span class="math display">\\[a\n- b\n=\nc\\]</span>'],
    ['<math display="block"><mo>*</mo><mi>a</mi><mo>*</mo><mspace width="1em"></mspace></math>'],
    ['$5 and $10'],
    ['$5-$10, or 6$'],
    ['US$5 or A$x'],
    ['$HOME/$USER'],
    ['$$ or $$$'],
    ['$ 5 $'],
  ])
  renders(
    t,
    ['markdown'],
    [['$a<b$ `$c$` \\$d$', '<span class="math inline">\\(a&lt;b\\)</span> <code>$c$</code> $d$']],
  )
  renders(
    t,
    ['html'],
    [['$latex x$', '<span class="math inline">\\(x\\)</span>'], ['<code>$a_b$</code>']],
  )
})

t.test('every link within a post still leads to its place', async (t) => {
  renders(
    t,
    ['markdown', 'html'],
    [
      [
        '<h2>A b</h2><h2>A b</h2><a href="#a-b-1">c</a>',
        '<h2 id=":a-b">A b</h2><h2 id=":a-b-1">A b</h2><a href="#:a-b-1">c</a>',
      ],
      [
        '<h2>a</h2><h2 id="a">b</h2><a href="#a">c</a><a href="#b">d</a>',
        '<h2 id=":a-1">a</h2><h2 id=":a">b</h2><a href="#:a">c</a><a href="#:a">d</a>',
      ],
      [
        '<h2>Мир!</h2><a href="#%D0%BC%D0%B8%D1%80">a</a>',
        '<h2 id=":мир">Мир!</h2><a href="#:мир">a</a>',
      ],
      ['<a name="a b"></a><a href="#a%20b">c</a>', '<a id=":a-b"></a><a href="#:a-b">c</a>'],
      ['<font id="a">b</font><a href="#a">c</a>', '<span id=":a"></span>b<a href="#:a">c</a>'],
      [
        '<i id="a">1</i><i id="a">2</i><a href="#a">c</a>',
        '<i id=":a">1</i><i>2</i><a href="#:a">c</a>',
      ],
      ['<h2>🎉</h2>', '<h2 id=":section">🎉</h2>'],
      ['<h2 id="user-content-a">b</h2>', '<h2 id=":a">b</h2>'],
      ['<a href="#top">a</a><a href="#">b</a><a href="#%">c</a>'],
    ],
  )
})

t.test('a frame is kept from a listed host, and is a link from any other', async (t) => {
  const link = (address) => `<a href="${address}">${address}</a>`
  const lone = (src, title) =>
    `<iframe src="${src}" title="${title} video" width="560" height="315" ${FRAME}`
  renders(
    t,
    ['markdown', 'html'],
    [
      [
        '<iframe src="//player.vimeo.com/video/1" width="9">Old browser</iframe>',
        `<iframe src="https://player.vimeo.com/video/1" title="Embedded content from player.vimeo.com" width="9" ${FRAME}`,
      ],
      [
        'https://youtu.be/a_b?t=1m2s',
        lone('https://www.youtube.com/embed/a_b?start=62', 'YouTube'),
      ],
      [
        '<p>https://www.youtube.com/watch?v=a</p>',
        lone('https://www.youtube.com/embed/a', 'YouTube'),
      ],
      ['https://vimeo.com/1/ab', lone('https://player.vimeo.com/video/1?h=ab', 'Vimeo')],
      ['<a href="https://youtu.be/a">Watch</a>'],
      ['https://example.com/watch?v=a', link('https://example.com/watch?v=a')],
      ...['http://youtube.com/a', 'https://a.youtube.com/a', 'https://youtube.com:8/a', '/a'].map(
        (src) => [`<iframe src="${src}"></iframe>`, link(src)],
      ),
      ['<embed src="/a.swf">', link('/a.swf')],
      ['<object><param name="movie" value="/a.swf"><embed src="/a.swf"></object>', link('/a.swf')],
      [
        '<script src="https://gist.github.com/a/1.js"></script>',
        link('https://gist.github.com/a/1'),
      ],
    ],
  )
  t.equal(renderHtml('https://youtu.be/a', 'html', []), link('https://youtu.be/a'), 'no hosts')
  t.match(
    renderHtml('<iframe src="https://a.test/b" />rest', 'html', ['a.test']),
    /<\/iframe>rest$/,
  )
})

t.test('players, styles, hidden parts and pictures', async (t) => {
  renders(
    t,
    ['markdown', 'html'],
    [
      [
        '<video src="/a" poster="/b" autoplay><track src="/c" kind="captions"></video>',
        '<video src="/a" poster="/b" controls><track src="/c" kind="captions" /></video>',
      ],
      ['<audio src="/a">rest', '<audio src="/a" controls></audio>rest'],
      ['<strike>a</strike>', '<s>a</s>'],
      [
        '<span style="TEXT-DECORATION: underline line-through">a</span>',
        '<span><s><u>a</u></s></span>',
      ],
      [
        '<ul style="font: italic 700 1em a"><li>a</li></ul>',
        '<ul><li><strong><em>a</em></strong></li></ul>',
      ],
      ['<b style="font-weight:normal">a</b>', 'a'],
      ['a<span hidden>b</span><i style="display: none !important">c</i>', 'a'],
      ['<img src="data:image/avif;base64,AAAA" />'],
      ['<img src="data:image/svg+xml,a" alt="A cat">', 'A cat'],
      ['<img src="data:image/gif;base64,AA" data-src="/a.png">', '<img src="/a.png" />'],
    ],
  )
})

t.test('nothing that runs a script survives', async (t) => {
  t.strictSame(activeParts(UNSAFE[0] + UNSAFE[3] + UNSAFE[9]), [
    'script',
    'onerror=alert(1)',
    'href=javascript:alert(1)',
  ])
  const pieces = UNSAFE.flatMap((source) => source.split(/(?=[<>" ])/))
  const mixed = fc.sample(fc.array(fc.constantFrom(...UNSAFE, ...pieces, '\n\n')), {
    seed: 8,
    numRuns: 500,
  })
  const sources = [...UNSAFE, ...mixed.map((parts) => parts.join(''))]
  for (const markup of MARKUPS) {
    t.strictSame(
      sources.filter((source) => activeParts(renderHtml(source, markup)).length > 0),
      [],
      markup,
    )
  }
})

t.test('a body that asks for endless work is shown as it was written', async (t) => {
  const sparseTable = `${'a|'.repeat(250)}\n${'-|'.repeat(250)}\n${'a\n'.repeat(250)}\n`
  for (const [name, source, markup] of [
    ['nested tags', '<div>'.repeat(600), 'html'],
    ['nested emphasis', `${'*'.repeat(2000)}a${'*'.repeat(2000)}`, 'markdown'],
    ['tables of missing cells', sparseTable.repeat(600), 'markdown'],
    ['a repeated reference', `[a]: /${'x'.repeat(10_000)}\n\n${'[a] '.repeat(2000)}`, 'comment'],
    ['a deep, lazy quotation', '>'.repeat(90) + 'a\n'.repeat(5000), 'comment'],
  ]) {
    const escaped = source.replaceAll('<', '&lt;').replaceAll('>', '&gt;')
    t.ok(renderHtml(source, markup) === `<pre>${escaped}</pre>`, name)
  }
  t.equal(renderHtml('*next*', 'markdown'), '<p><em>next</em></p>\n', 'the next has its own budget')
})

t.test('long bodies that people write are rendered', async (t) => {
  const paragraph =
    'Some **bold** words, a [link](https://example.com/a) and `code` in a line of text.\n\n'
  for (const [source, tag, count] of [
    [paragraph.repeat(12_000), '<strong>', 12_000],
    [`a|b|c\n-|-|-:\n${'12|3.4|56\n'.repeat(5000)}`, '<tr>', 5001],
    ['- a\n  - b\n'.repeat(2000), '<li>', 4000],
    ['<p>unclosed<br><img src="a">'.repeat(2000), '<p>', 2000],
  ]) {
    t.equal(renderHtml(source, 'markdown').split(tag).length - 1, count, tag)
  }
})
