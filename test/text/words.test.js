import fc from 'fast-check'
import t from 'tap'
import { hintsOfRun, longestHintsOf } from '../../src/text/search/hints.js'
import { loadStemmer } from '../../src/text/search/stems.js'
import { anyWords, plainWords } from '../../src/text/search/words.js'
import { termsOfText } from '../../src/text/terms.js'

t.test('the short way for plain words gives what the long one does', async (t) => {
  const chunks = [
    ...['Recipes,', 'IS', 'a', 'skies?', 'Haeuser.', 'x'.repeat(40)],
    ...fc.sample(fc.stringMatching(/^[a-eisnyIS]{1,12}[.,:;!?]?$/), { seed: 3, numRuns: 500 }),
  ]
  for (const stemmer of ['english', 'german', 'turkish', 'none'].map(loadStemmer)) {
    const short = chunks.map((chunk) => plainWords(chunk, stemmer))
    t.strictSame(
      short,
      chunks.map((chunk) => anyWords(chunk, stemmer)),
    )
    t.strictSame(
      short.map((words) => words.map(({ term }) => term)),
      chunks.map(termsOfText),
    )
  }
  for (const chunk of ['c++', 'e-mail', 'é', 'a.b', 'r2', 'so..', '']) {
    t.equal(plainWords(chunk, loadStemmer('none')), undefined, chunk)
  }
})

t.test('a text has the longest hints of every run in it', async (t) => {
  const letters = fc.array(fc.constantFrom(...'ภาษไ東京𠮷'), { minLength: 3, maxLength: 9 })
  const lacking = fc.sample(letters, { seed: 4, numRuns: 200 }).filter((run) => {
    const held = hintsOfRun(`ท${run.join('')}都`)
    const sought = longestHintsOf(run.join(''))
    return sought.length === 0 || sought.some((hint) => !held.includes(hint))
  })
  t.strictSame(lacking, [])
  t.equal(longestHintsOf('ภาษาไทย').length, 4)
  t.equal(longestHintsOf('東京都庁').length, 2)
})
