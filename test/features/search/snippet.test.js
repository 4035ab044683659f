import t from 'tap'
import { createFinder } from '../../../src/features/search/finder.js'
import { parseQuery } from '../../../src/features/search/query.js'
import { snippetOf } from '../../../src/features/search/snippet.js'
import { lexiconOf } from '../../../src/text/search/lexicon.js'
import { stemmerName } from '../../../src/text/search/stems.js'

const lexicon = lexiconOf(stemmerName('en'))

t.test('a text is read in pieces, and a match is found wherever two of them meet', async (t) => {
  for (const [q, filler, sought, expected] of [
    ['yak zebra', 'é ', 'yak met a zebra ', '<mark>yak</mark> met a <mark>zebra</mark>'],
    ['"tall yak"', 'a ', 'tall yak ', '<mark>tall yak</mark>'],
    ['東京都', '我𠮷', '東京都', '<mark>東京都</mark>'],
  ]) {
    const finder = createFinder(parseQuery(q, lexicon), lexicon)
    const missed = []
    for (let before = 0; before < 2500; before += 2) {
      const text = filler.repeat(before) + sought + filler.repeat(300)
      if (!(await snippetOf(text, finder)).includes(expected)) missed.push(before)
    }
    t.strictSame(missed, [], q)
  }
})

t.test('a later piece is taken only where it has more of the words together', async (t) => {
  const finder = createFinder(parseQuery('ant bee cow doe', lexicon), lexicon)
  for (const [passages, expected] of [
    [['ant', 'cow doe', 'ant bee'], 'cow doe'],
    [['ant bee', 'ant ant ant ant', 'bee cow doe'], 'bee cow doe'],
    [['ant bee cow', 'bee cow doe', 'doe cow bee ant'], 'doe cow bee ant'],
    [['', 'doe', 'ant'], 'doe'],
  ]) {
    const snippet = await snippetOf(passages.join(' x '.repeat(2500)), finder)
    t.equal(snippet.match(/(?<=<mark>)\w+/g).join(' '), expected)
  }
})
