import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Match } from '../posts/index.js'
import { fold } from './folded.js'
import type { Search } from './model.js'
import { findWordings, type Wording } from './repository.js'
import { batchesOf } from './texts.js'

/** How much one search reads to make sure of phrases: in posts, and in bytes. */
const MOST_READ = { posts: 1000, bytes: 2_000_000 }

/** Most of what the index names does hold the phrase, so few more than are wanted are read at first. */
const SPARE = 2

/** Reads the posts that are likely to hold a query's phrases, to make sure. */
export class PhraseCheck {
  readonly left = { ...MOST_READ }
  readonly #search: Search

  constructor(search: Search) {
    this.#search = search
  }

  get isSpent(): boolean {
    return this.left.posts <= 0 || this.left.bytes <= 0
  }

  /** The first `wanted` that hold them, in order. Fewer are all that do, unless it is spent. */
  async holding(matches: Match[], wanted: number): Promise<Match[]> {
    const found: Match[] = []
    const batches = [...batchesOf(matches, wanted + SPARE)]
    let ahead: Promise<Map<string, Wording>> | undefined
    for (const [index, batch] of batches.entries()) {
      const wordings = await (ahead ?? this.#read(batch))
      // Once many have been read in vain, PostgreSQL reads on while these are looked through.
      const next = index > 0 && this.#search.reader.dialect === 'postgres' && batches[index + 1]
      ahead = next ? this.#read(next) : undefined
      ahead?.catch(() => undefined)
      if (ahead) await nextTurn()
      for (const match of batch) {
        if (this.#holds(match.id, wordings.get(match.id))) found.push(match)
        if (found.length >= wanted || this.isSpent) return found
      }
    }
    return found
  }

  async #read(batch: Match[]): Promise<Map<string, Wording>> {
    const { reader, now } = this.#search
    if (reader.dialect === 'sqlite') await nextTurn()
    const ids = batch.map(({ id }) => id)
    return findWordings(reader, ids, now)
  }

  #holds(id: string, wording: Wording | undefined): boolean {
    this.left.posts--
    if (wording === undefined) return false
    this.left.bytes -= wording.bytes
    const text = fold(wording.text)
    const headings = [wording.title ?? '', ...(JSON.parse(wording.tags) as string[])]
    const holds = this.#search.finder.hasPhrases([text, ...headings.map(fold)])
    if (holds) this.#search.read.set(id, text)
    return holds
  }
}
