// What WordPress and its plugins did to a post or a comment each time they showed it.
import t from 'tap'
import { DEFAULT_EMBED_HOSTS } from '../../src/rendering/index.js'
import { renderComment, renderPost } from '../../src/rendering/render.js'
import { openWordPress } from '../../src/transfer/wordpress/reader.js'
import { WordPressUploads } from '../../src/transfer/wordpress/uploads.js'
import { readWith, wxr, wxrComment, wxrField, wxrItem } from './fixtures.js'

const UPLOADS = 'https://blog.example/wp-content/uploads'
const FAR = 'https://films.example/see/9'

const brief = (html) =>
  html
    .replace(/(<iframe src="[^"]*")[^>]*><\/iframe>/g, '$1>')
    .replaceAll(' rel="nofollow ugc"', '')
    .replace(/>\n+</g, '><')
    .trim()
const link = (address) => `<a href="${address}">${address}</a>`
const block = (name, attributes, html) =>
  `<!-- wp:${name} ${JSON.stringify(attributes)} -->${html}<!-- /wp:${name} -->`

async function read(t, fields, others = []) {
  const [post] = (await readWith(t, openWordPress, wxr([wxrItem(1, fields), ...others]))).posts
  const source = { format: 'html', body: post.html, summary: null, embedHosts: DEFAULT_EMBED_HOSTS }
  return { ...post, html: brief(renderPost(source).html) }
}

async function shows(t, cases, others) {
  for (const [body, html, inside] of cases) {
    const post = await read(t, { body, inside }, others)
    t.strictSame([post.html, post.losses], [html, []], body)
  }
}

t.test('a comment keeps the formatting that it can, and the rest is named', async (t) => {
  const math = '<span class="math inline">\\(a_1\\)</span>'
  for (const [content, html, ...losses] of [
    ['<cite>Emma</cite> <kbd>q</kbd>', '<p><em>Emma</em> <code>q</code></p>'],
    ['H<sub>2</sub>O, 10<sup>-3</sup>, 4<sup>th</sup>', '<p>H₂O, 10⁻³, 4th</p>'],
    ['Ha <img class="emoji" alt="🙂" src="/e.svg">', '<p>Ha 🙂</p>'],
    [':roll: a:lol: :-) :other:', '<p>🙄 a:lol: :-) :other:</p>'],
    ['<code> :lol: </code> :lol:', '<p><code> :lol: </code> 😆</p>'],
    ['<b>So</b> $latex a_1&amp;s=2$', `<p><b>So</b> ${math}</p>`],
    [
      `1. <a href="${FAR}">*b*</a> <code>_c_</code>\n$latex a_1$`,
      `<p>1. <a href="${FAR}">*b*</a> <code>_c_</code><br /> ${math}</p>`,
    ],
    [
      '<blockquote>$latex a_1$\n\n<i>b</i></blockquote>',
      `<blockquote><p>${math}</p><p><i>b</i></p></blockquote>`,
    ],
    ['<ol><li>$latex a_1$</li><li>b</li></ol>', `<ol><li>${math}</li><li>b</li></ol>`],
    ['So $latex=a_1\n$', `<p>So ${math}</p>`],
    [`(See...${FAR}_(film)).`, `<p>(See...${link(`${FAR}_(film)`)}).</p>`],
    ['[code]a -> b &amp;&amp; c[/code]', '<pre><code>a -&gt; b &amp;&amp; c</code></pre>'],
    ['<h3>Tides</h3>Low', '<p><strong>Tides</strong></p><p>Low</p>', 'the size of a heading'],
    [
      '<table>\n<tr><th>Day</th> <th>Tide</th></tr>\n<tr><td>1</td><td>low</td></tr></table>',
      '<p><strong>Day</strong> | <strong>Tide</strong></p><p>1 | low</p>',
      'the columns of a table',
    ],
    ['2<sup>k</sup>', '<p>2^(k)</p>', 'raised or lowered text'],
    ['<u>A</u><hr>B', '<p>A</p><p>B</p>', 'underlining', 'a rule'],
    ['<abbr title="Low water">LW</abbr>', '<p>LW</p>', 'the meaning of an abbreviation'],
    ['<font color="red">A</font>', '<p>A</p>', 'the colour of text'],
    [`<img src="${FAR}">`, `<p>${link(FAR)}</p>`, 'a picture, which is now a link,'],
    ['<a href="ftp://files.example/a">A</a>', '<p><a>A</a></p>', 'a link that begins with ftp:'],
  ]) {
    const post = await read(t, { inside: wxrComment(1, { content }) })
    t.strictSame(
      [brief(renderComment(post.comments[0].text)), post.losses],
      [html, losses.map((loss) => `${loss} in a comment`)],
      content,
    )
  }
  const unseen = await read(t, { inside: wxrComment(1, { content: '<h1>A</h1>', approved: 0 }) })
  t.strictSame(unseen.losses, [], 'no reader saw a comment that was never approved')
})

t.test('embeds', async (t) => {
  const player = (rest) => `<p><iframe src="https://www.youtube.com/embed/${rest}"></p>`
  const audio = '<figure><audio controls src="https://films.example/a.mp3"></audio></figure>'
  const quotation = `<blockquote><p><a href="${FAR}/">Nine</a></p></blockquote>`
  const picture = `<a href="${FAR}"><img src="https://films.example/9.jpg" /></a>`
  await shows(t, [
    ['[youtube https://www.youtube.com/watch?v=k1Te?rel=0&w=560]', player('k1Te')],
    ['[youtube http://www.youtube.com/watch?v=k1Te?start=7&h=9]', player('k1Te?start=7')],
    ['[youtube=http://www.youtube.com/watch#!v=k1Te]', player('k1Te')],
    ['[youtube=http://uk.youtube.com/watch?v=k1Te]', player('k1Te')],
    ['http://www.youtube.com/v/k1Te&hl=en', player('k1Te')],
    [
      '[youtube https://www.youtube.com/watch?v=videoseries?list=PL1&w=9]',
      player('videoseries?list=PL1'),
    ],
    ['[youtube www.youtube.com/watch?v=k1Te]', player('k1Te')],
    ['[flickr photo="//flic.kr/p/9" w=1]', `<p>${link('https://flic.kr/p/9')}</p>`],
    [
      '[soundcloud url="//api.soundcloud.com/tracks/9" /]',
      '<figure><iframe src="https://w.soundcloud.com/player/?url=https%3A%2F%2Fapi.soundcloud.com%2Ftracks%2F9"></figure>',
    ],
    ['spotify:track:9a', '<figure><iframe src="https://open.spotify.com/embed/track/9a"></figure>'],
    ['[wpvideo abcdefgh]', `<p>${link('https://videopress.com/v/abcdefgh')}</p>`],
    ['A[digg=http://digg.example/a][blip.tv ?posts_id=1]', '<p>A</p>'],
    ['<p style="text-align:center">https://films.example/a.mp3</p>', audio],
    ['[quote]\nhttps://films.example/a.mp3\n[/quote]', `<blockquote>${audio}</blockquote>`],
    [FAR, quotation, wxrField('_oembed_1f', `${quotation}<iframe src="${FAR}/embed"></iframe>`)],
    [`[embed]${FAR}[/embed]`, `<p>${picture}</p>`, wxrField('_oembed_1f', picture)],
    [FAR, `<p>${link(FAR)}</p>`, wxrField('_oembed_1f', picture.replace('/9"', '/90"'))],
    [
      '[video mp4="/a.mp4"]\n<track src="/a.vtt" kind="subtitles">\n[/video]',
      '<figure class="wp-block-video"><video controls src="/a.mp4"><track src="/a.vtt" kind="subtitles" /></video></figure>',
    ],
    ['Oh :oops:\n\n<pre> :oops: </pre>', '<p>Oh 😳</p><pre> :oops: </pre>'],
  ])
  const { losses } = await read(t, { body: '[tide_table 12]' })
  t.strictSame(losses, ['the shortcode [tide_table], which stays as text'])
})

t.test('listings', async (t) => {
  const titled =
    '<figure><figcaption>a &amp; b.rb</figcaption><pre><code class="language-ruby">a</code></pre></figure>'
  await shows(t, [
    ['[ruby title="a &amp; b.rb"]a[/ruby]', titled],
    ['<pre class="brush: ruby" title="a &amp; b.rb">a</pre>', titled],
    [
      '<pre class="brush: ruby" title="">a</pre>',
      '<pre><code class="language-ruby">a</code></pre>',
    ],
    [
      '[code]a &lt; b > c[/code]',
      '<pre><code>a &lt; b &gt; c</code></pre>',
      wxrField('_syntaxhighlighter_encoded', 1),
    ],
  ])
})

t.test('the order of a gallery', async (t) => {
  const pictures = [3, 1, 2].map((menu_order, at) =>
    wxrItem(at + 7, { post_type: 'attachment', attachment_url: `/${at + 7}.png`, menu_order }),
  )
  for (const [attributes, order] of [
    ['ids="9,7,8,9"', '978'],
    ['ids="9,7,8" order="DESC"', '978'],
    ['ids="9,7,8" orderby="menu_order"', '897'],
    ['ids="9,7,8" orderby="post_title" order="DESC"', '987'],
    ['ids="" include="9,7,8"', '897'],
  ]) {
    const { html } = await read(t, { body: `[gallery ${attributes}]` }, pictures)
    t.equal(html.match(/(?<=src="\/)\d/g).join(''), order, attributes)
  }
})

t.test('blocks that take their content from elsewhere', async (t) => {
  const open = (name) => ({
    metadata: { name, bindings: { __default: { source: 'core/pattern-overrides' } } },
  })
  const body =
    block('paragraph', open('Dish'), '<p>Dish</p>') +
    block('image', open('Photo'), '<img src="/usual.png" alt="Usual"/>') +
    block('button', open('More'), '<a href="/usual">More</a>')
  const content = {
    Dish: { content: '<b>$1</b> soup' },
    Photo: { url: '/soup.png' },
    More: { url: '/soup' },
  }
  const field = (key) =>
    block(
      'paragraph',
      { metadata: { bindings: { content: { source: 'core/post-meta', args: { key } } } } },
      '<p>None</p>',
    )
  await shows(
    t,
    [
      [
        `<!-- wp:block ${JSON.stringify({ ref: 8, content })} /--><!-- wp:block {"ref":8} /-->`,
        '<p><b>$1</b> soup</p><img src="/soup.png" alt="Usual" /><a href="/soup">More</a>' +
          '<p>Dish</p><img src="/usual.png" alt="Usual" /><a href="/usual">More</a>',
      ],
      [field('mood'), '<p>Calm</p>', wxrField('mood', 'Calm')],
      [field('_mood'), '<p>None</p>', wxrField('_mood', 'Calm')],
    ],
    [wxrItem(8, { post_type: 'wp_block', body })],
  )
})

t.test('a post with the paywall that a converter left in it is a draft', async (t) => {
  const words = 'The content below was originally paywalled.'
  for (const [body, state] of [
    [block('paragraph', {}, `<p>${words}</p>`), 'draft'],
    ['<p>Free</p><div class="paywall-jump"></div><p>Paid</p>', 'draft'],
    [`<p>It writes: ${words}</p>`, 'published'],
  ]) {
    t.equal((await read(t, { body })).state, state, body)
  }
})

t.test('a former date goes with a former slug', async (t) => {
  const former = wxrField('_wp_old_slug', 'was') + wxrField('_wp_old_date', '2019-07-04')
  for (const [now, then] of [
    ['2020/03/01', '2019/07/04'],
    ['2020', '2019'],
  ]) {
    const inside = `<link>https://blog.example/${now}/post-1/</link>${former}`
    t.strictSame((await read(t, { inside })).addresses, [
      ...[now, then].flatMap((date) => [`/${date}/post-1/`, `/${date}/was/`]),
      '/?p=1',
      'was',
    ])
  }
})

t.test('comments are open only if WordPress took them', async (t) => {
  for (const [status, isOpen] of [
    ['open', true],
    [undefined, true],
    ['registered_only', false],
  ]) {
    t.equal((await read(t, { comment_status: status })).commentsOpen, isOpen, String(status))
  }
})

t.test('a resized copy leads to the picture that WordPress showed in full', async (t) => {
  const uploads = new WordPressUploads()
  for (const name of ['big-scaled.jpg', 'turned-rotated.jpg', 'own-64x64.png'])
    uploads.addAttachment(`${UPLOADS}/${name}`)
  for (const [name, ...originals] of [
    ['big-300x200.jpg', 'big-scaled.jpg', 'big.jpg'],
    ['turned-300x200.jpg', 'turned-rotated.jpg', 'turned.jpg'],
    ['cut-e1600000000000-300x200.JPG', 'cut-e1600000000000.JPG', 'cut-e1600000000000-scaled.JPG'],
    ['own-64x64.png'],
    ['film-1280x720.mp4'],
  ]) {
    t.strictSame(uploads.find(`${UPLOADS}/${name}`).originals, originals, name)
  }
})

t.test("the SEO plugins' variables are filled in or left out", async (t) => {
  for (const [key, template] of [
    ['_aioseop_title', '%page_title% - %blog_title%'],
    [
      '_aioseo_title',
      '#post_title #separator_sa #author_name #separator_sa #site_title #current_year',
    ],
    ['rank_math_title', '%title% %customfield(mood)% %sep% %sitename%'],
    ['_seopress_titles_title', '%%post_title%% %%sep%% %%sitetitle%%'],
  ]) {
    const { meta } = await read(t, { inside: wxrField(key, template) })
    t.equal(meta.seoTitle, 'Post 1 - A blog', key)
  }
})
