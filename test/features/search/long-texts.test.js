import t from 'tap'
import { LIMITS } from '../../../src/base/limits.js'
import { createFinder } from '../../../src/features/search/finder.js'
import { fold, foldInTurns, PIECE } from '../../../src/features/search/folded.js'
import { parseQuery } from '../../../src/features/search/query.js'
import { lexiconOf } from '../../../src/text/search/lexicon.js'
import { stemmerName } from '../../../src/text/search/stems.js'
import { onBothEngines, startApp } from '../../support/app.js'
import { addArticles, search } from './support.js'

t.test('a text folds alike in pieces, wherever two of them meet', async (t) => {
  const [written, folded] = ['Aﬁ𠮷ｶﾞe\u0301\u1112\u1161\u11abZ', 'afi𠮷ガe한z']
  const origins = [0, 1, 1, 2, 2, 4, 6, 8, 11, 12]
  for (let before = PIECE - written.length; before <= PIECE; before++) {
    const original = 'X'.repeat(before) + written
    for (const { text, origin } of [fold(original), await foldInTurns(original)]) {
      t.ok(text === 'x'.repeat(before) + folded)
      t.strictSame(
        origins.map((_, at) => origin(before + at) - before),
        origins,
      )
    }
  }
})

onBothEngines(t, 'others get a turn for each piece of a long text', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  const pieces = 25
  const contents = `${'Filler. '.repeat((pieces * PIECE) / 8)}A ｒｅｄ old fox met a zebra.`
  await addArticles(api, [{ contents }])

  // Each piece of work seems to take long.
  let now = performance.now()
  t.capture(performance, 'now', () => (now += 10))
  // Waiting for the database gives turns too, so only those between readings of the clock count.
  let [turns, last] = [0, now]
  let counter = setImmediate(function count() {
    if (now > last) turns++
    last = now
    counter = setImmediate(count)
  })
  t.teardown(() => clearImmediate(counter))

  for (const [q, expected] of [
    ['fox zebras', '<mark>fox</mark> met a <mark>zebra</mark>'],
    ['"red old fox"', '<mark>ｒｅｄ old fox</mark>'],
  ]) {
    turns = 0
    const [hit] = await search(api, q)
    t.match(hit.snippet_html, expected)
    t.ok(turns >= pieces, `${q}: ${turns} turns`)
  }
})

t.test('the effort for a phrase is bounded by the length of the text', async (t) => {
  const lexicon = lexiconOf(stemmerName('en'))
  for (const word of ['ab', 'ก']) {
    const finder = createFinder(parseQuery(`"${`${word} `.repeat(90)}end"`, lexicon), lexicon)
    const repeating = (times) => fold(`${`${word} `.repeat(times)}end`)
    t.ok(finder.hasPhrases([repeating(150)]), 'a few near misses do no harm')

    const folded = repeating(3000)
    let compared = 0
    const text = Object.assign(Object(folded.text), {
      startsWith(...args) {
        compared++
        return folded.text.startsWith(...args)
      },
    })
    t.notOk(finder.hasPhrases([{ ...folded, text }]))
    t.ok(compared > 1000 && compared < 60_000, `${compared} words, of 270,000 without a bound`)
  }
})

t.test('a phrase is found at the end of the longest ordinary text', async (t) => {
  const lexicon = lexiconOf(stemmerName('en'))
  const filler = 'A banana and a papaya are a salad. '
  const text = filler.repeat(LIMITS.contents / filler.length - 3)
  const finder = createFinder(parseQuery('"a red fox"', lexicon), lexicon)
  t.ok(finder.hasPhrases([fold(`${text}A ${'- '.repeat(30)}red fox.`)]))
})
