import { truncate } from '../fold.js'
import { titleKey, type Heading } from './heading.js'
import type { Lexicon } from './lexicon.js'
import type { Word } from './words.js'

/** A post's title and tags as it is scored by them. It is stored, so that no search cuts and stems them. */
export interface Outline {
  /** Of the title's words. */
  letters: number
  key: string
  /** Each word as ` term/stem`, and a space at the end. No term or run holds either sign. */
  title: string
  tags: string
}

/** More than the most tags take, unless folding makes many letters of each character. */
const LONGEST_LIST = 25_000

function listed(words: Word[]): string {
  const entries = words.map(({ kind, text, term, stem }) =>
    kind === 'run' ? ` ${text}/` : ` ${term}/${stem}`,
  )
  return `${truncate([...new Set(entries)].join(''), LONGEST_LIST)} `
}

export function writeOutline(post: Pick<Heading, 'title' | 'tags'>, lexicon: Lexicon): string {
  const title = lexicon.words(post.title ?? '')
  const letters = title.reduce((sum, { text }) => sum + text.length, 0)
  const tags = lexicon.words(post.tags.join(' '))
  return [letters, titleKey(title), listed(title), listed(tags)].join('\n')
}

export function readOutline(written: string): Outline {
  // A split would take several times as long, and each search reads about a hundred.
  const key = written.indexOf('\n') + 1
  const title = written.indexOf('\n', key) + 1
  const tags = written.indexOf('\n', title) + 1
  return {
    letters: parseInt(written),
    key: written.slice(key, title - 1),
    title: written.slice(title, tags - 1),
    tags: written.slice(tags),
  }
}

/** What a list of an outline holds if it has a word: as it is, in any form, or begun. */
export const tracesOf = ({
  text,
  term,
  stem,
}: Word): Record<'same' | 'form' | 'begun', string> => ({
  same: ` ${term}/`,
  form: `/${stem} `,
  begun: ` ${text}`,
})
