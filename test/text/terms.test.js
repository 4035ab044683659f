import { execFileSync } from 'node:child_process'
import t from 'tap'
import { foldText } from '../../src/text/fold.js'
import { textOfHtml } from '../../src/text/html-text.js'
import { hiddenTerm, parseSearch, termsOfText } from '../../src/text/terms.js'
import { sampleTexts } from './samples.js'

// Stored indexes hold these terms, so a change to this table needs a migration.
t.test('the terms of a text', async (t) => {
  for (const [text, terms] of [
    ['The café, the CAFE', ['the', 'cafe', '，']],
    ['e-mail', ['e', '－', 'mail', 'e－mail']],
    ['C++', ['c', 'c＋＋']],
    ['東京都', ['東', '京', '都', '東京', '京都']],
    ['Node入門', ['node', '入', '門', '入門']],
    ['🇦🇺🇸🇪', ['🇦🇺', '🇸🇪']],
    ['m²', ['m', '2', 'm2']],
    ['benchmark²', ['benchmark', '2', 'benchmark2']],
    [' \n\u0001', []],
  ]) {
    t.strictSame(termsOfText(text), terms, text)
  }
})

t.test('the terms of a search', async (t) => {
  for (const [query, terms, phrases = []] of [
    ['"(hello)," world*', ['hello', 'world']],
    ["'", ['＇']],
    ['東', ['東']],
    ['東京', ['東京']],
    ['東京都', ['東京', '京都'], ['東京都']],
  ]) {
    t.strictSame(parseSearch(query), { terms, phrases }, query)
  }
})

t.test('a word is found with its raised digits, joined to them, and without them', async (t) => {
  const finds = (query, text) =>
    parseSearch(query).terms.every((term) => termsOfText(text).includes(term))
  for (const [text, ...queries] of [
    ['м²', 'м2', 'м²', 'м'],
    ['m2', 'm²'],
    ['10²³', '1023', '10²³'],
    ['H²O', 'h2o'],
    ['anti-café¹', 'anti-cafe1', 'anti-cafe'],
    ['Zorbo™ quiblet¹', 'zorbo quiblet', 'Zorbo™ quiblet¹', 'quiblet1'],
  ]) {
    for (const query of queries) t.ok(finds(query, text), `${query} finds ${text}`)
  }
  t.notOk(finds('m²', '2 m'))
})

t.test('a text is found by itself, also among other words', async (t) => {
  const missed = sampleTexts(6).filter((text) => {
    const around = `before ${text} after`
    const { terms, phrases } = parseSearch(text)
    const known = new Set(termsOfText(around))
    return (
      !terms.every((term) => known.has(term)) ||
      !phrases.every((phrase) => foldText(around).includes(phrase))
    )
  })
  t.strictSame(missed, [])
})

t.test('no term is syntax to an engine, or too long for one', async (t) => {
  const terms = [...sampleTexts(7), 'x'.repeat(5000), 'é'.repeat(5000)].flatMap(termsOfText)
  t.strictSame(
    terms.filter((term) => !/^[a-z0-9\xa1-\uffff]{1,64}$/.test(term)),
    [],
  )
})

t.test('a search cannot spell a hidden term', async (t) => {
  const hidden = hiddenTerm('draft')
  t.notOk(parseSearch(hidden).terms.includes(hidden))
})

t.test('a very long run keeps every pair', async (t) => {
  const run = Array.from({ length: 25_000 }, (_, n) => String.fromCodePoint(0x20000 + n)).join('')
  t.equal(termsOfText(run).length, 25_000 + 24_999)
  t.equal(termsOfText('㌖'.repeat(1_000_000)).length, 12, 'six million characters once unfolded')
})

t.test('a very long run is cut where V8 does not optimise regular expressions', async (t) => {
  const script = `import { termsOfText, tokensOf } from '${new URL('../../src/text/terms.js', import.meta.url)}'
    const run = '㌖'.repeat(1_000_000)
    process.stdout.write([termsOfText(run).length, tokensOf(run).length].join())`
  const flags = ['--no-regexp-optimization', '--import', 'tsx', '--input-type=module']
  t.equal(String(execFileSync(process.execPath, [...flags, '-e', script])), '12,600')
})

t.test('textOfHtml gives what a reader sees', async (t) => {
  for (const [html, text] of [
    ['<p>one</p><p>two<br>three</p>', 'one two three'],
    ['un<B>broken</B>', 'unbroken'],
    ['caf&eacute; &amp; &#x1F600; &#0;', 'café & 😀 \ufffd'],
    ['<a href="hidden" title="hidden">shown</a><!-- hidden -->', 'shown'],
    ['a<script>if (a<b) hidden()</script>b<style>p{}</style>', 'a b'],
    ['1 < 2', '1 < 2'],
  ]) {
    t.equal(textOfHtml(html).replace(/ +/g, ' ').trim(), text, html)
  }
})
