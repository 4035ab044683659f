import t from 'tap'
import { LIMITS } from '../../../src/base/limits.js'
import { createFinder } from '../../../src/features/search/finder.js'
import { fold, foldInTurns, PIECE } from '../../../src/features/search/folded.js'
import { parseQuery } from '../../../src/features/search/query.js'
import { lexiconOf } from '../../../src/text/search/lexicon.js'
import { stemmerName } from '../../../src/text/search/stems.js'
import { onBothEngines, startApp } from '../../support/app.js'
import { addArticles, search, slugs } from './support.js'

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

const lexicon = lexiconOf(stemmerName('en'))
const phrasesOf = (q) => createFinder(parseQuery(q, lexicon), lexicon).phrases

t.test('the effort for a phrase is bounded by the length of the text', async (t) => {
  for (const word of ['ab ', 'ก ', 'ก']) {
    const [isIn] = phrasesOf(`"${word.repeat(90)} end"`)
    const repeating = (times) => fold(`${word.repeat(times)} end`)
    t.ok(isIn(repeating(150)), 'a few near misses do no harm')

    const folded = repeating(3000)
    let read = 0
    const text = Object.assign(Object(folded.text), {
      charCodeAt(at) {
        read++
        return folded.text.charCodeAt(at)
      },
    })
    t.notOk(isIn({ ...folded, text }))
    const each = read / text.length
    t.ok(each > 5 && each < 30, `${each} looks a character, of 90 or more without a bound`)
  }
})

const ANIMALS = 'ant bee cat dog eel fox gnu hen ibis jay kite lark mole newt owl pig'.split(' ')
const ORDINARY = [
  ['A banana and a papaya are a salad. ', ['a red fox'], `A ${'- '.repeat(30)}red fox.`],
  ['A banana and a papaya are a salad. ', ANIMALS.map((animal) => `a ${animal}`)],
  ['我的朋友在他的家里看书。', [`的 ${'春天来了小河边柳树发出嫩绿新芽'.repeat(6)}`]],
  ['😀', ['a yak', 'a wolf', 'a zebra']],
]

onBothEngines(t, 'phrases are found at the end of the longest texts', async (t, engine) => {
  const api = await startApp(t, engine, { rateLimit: 0 })
  for (const [n, [filler, phrases, ending = phrases.join(', ')]] of ORDINARY.entries()) {
    const contents = `A ${filler.repeat((LIMITS.contents - 300) / filler.length)} z ${ending}`
    const slug = `long-${n}`
    await addArticles(api, [{ slug, contents }])
    const q = phrases.map((phrase) => `"${phrase}"`).join(' ')
    t.strictSame(await slugs(api, `${q} z`), [slug], q)
  }
})
