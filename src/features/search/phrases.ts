import { setImmediate as nextTurn } from 'node:timers/promises'
import { inTurn } from '../../base/turns.js'
import type { Match } from '../posts/index.js'
import { telltaleOf } from './clues.js'
import { fold, foldInTurns } from './folded.js'
import type { Search } from './model.js'
import { findLikely } from './repository.js'
import { BATCH, batchesOf, readTexts, type Text } from './texts.js'

/** How much one search looks into to make sure of phrases. `bytes` are of what the sketches leave. */
const MOST = { posts: 1000, characters: 20_000_000, bytes: 2_000_000 }

/** What the sketches are asked about at once. */
const SLICE = { posts: 200, characters: 2_000_000 }
/** So few posts are not worth asking about. */
const SOONER_READ = 3

/** Most of what the sketches leave does hold the phrase, so few more than are wanted are read at first. */
const SPARE = 2

/** Reads the posts that are likely to hold a query's phrases, to make sure. */
export class PhraseCheck {
  readonly left = { ...MOST }
  readonly #search: Search
  readonly #telltale: string | undefined
  #hasRead = false
  #held = 0

  constructor(search: Search) {
    this.#search = search
    this.#telltale = telltaleOf(search.query)
  }

  get isSpent(): boolean {
    const { posts, characters, bytes } = this.left
    return posts <= 0 || characters <= 0 || bytes <= 0
  }

  /** Most posts so far have lacked the phrases, so the next group's pool is unlikely to be enough. */
  get isMostlyInVain(): boolean {
    return this.#areFew(this.#held)
  }

  /**
   * The first `wanted` that hold them, in order. Fewer are all that do, unless it is spent. They are
   * to follow `ranked`.
   */
  async holding(matches: Match[], wanted: number, ranked: Match[]): Promise<Match[]> {
    const found: Match[] = []
    for await (const likely of this.#sifted(matches, () => wanted - found.length)) {
      for (const batch of batchesOf(likely, BATCH, wanted - found.length + SPARE)) {
        const texts = await (this.#isLikelyPage(ranked, batch, wanted)
          ? this.#readPage(ranked, batch)
          : this.#read(batch))
        for (const match of batch) {
          if (await this.#holds(texts.get(match.id))) found.push(match)
          if (found.length >= wanted || this.left.bytes <= 0) return found
        }
      }
    }
    return found
  }

  /** Among the posts that have been looked into. */
  #areFew(posts: number): boolean {
    return MOST.posts - this.left.posts > 2 * posts + BATCH.posts
  }

  /** What the sketches leave. It is gathered until it may be all that is lacking, to spare reads. */
  async *#sifted(matches: Match[], lacking: () => number): AsyncGenerator<Match[]> {
    const likely: Match[] = []
    for (const slice of batchesOf(matches.slice(0, this.left.posts), SLICE)) {
      likely.push(...(await this.#likely(slice)))
      this.left.posts -= slice.length
      for (const { length } of slice) this.left.characters -= length
      if (this.isSpent) break
      if (likely.length >= lacking()) yield likely.splice(0)
    }
    yield likely
  }

  async #likely(matches: Match[]): Promise<Match[]> {
    if (!this.#telltale || matches.length <= SOONER_READ) return matches
    const { reader, summaries } = this.#search
    summaries.forget()
    if (reader.dialect === 'sqlite') await nextTurn()
    const ids = matches.map(({ id }) => id)
    const likely = await findLikely(reader, ids, this.#telltale)
    return matches.filter(({ id }) => likely.has(id))
  }

  /** Mostly the first batch fills the page, and on PostgreSQL a further round trip is worth sparing. */
  #isLikelyPage(ranked: Match[], batch: Match[], wanted: number): boolean {
    if (this.#hasRead || this.#search.reader.dialect !== 'postgres') return false
    if (batch.length < wanted && this.#areFew(batch.length)) return false
    const [first] = batchesOf(ranked.concat(batch))
    return first?.length === ranked.length + batch.length
  }

  /** With the batch, all that the results would still need. No result depends on it. */
  async #readPage(ranked: Match[], batch: Match[]): Promise<Map<string, Text>> {
    const page = ranked.concat(batch)
    const reading = this.#read(page)
    this.#search.summaries.expect(page.map(({ id }) => id))
    const texts = await reading
    for (const { id } of ranked) {
      const text = texts.get(id)
      if (text) this.#search.texts.set(id, text)
    }
    return texts
  }

  async #read(batch: Match[]): Promise<Map<string, Text>> {
    this.#hasRead = true
    this.#search.summaries.forget()
    if (this.#search.reader.dialect === 'sqlite') await nextTurn()
    const ids = batch.map(({ id }) => id)
    return new Map((await readTexts(this.#search, ids)).map((text) => [text.id, text]))
  }

  async #holds(text: Text | undefined): Promise<boolean> {
    if (text === undefined) return false
    this.left.bytes -= text.bytes
    if (text.place === undefined) {
      const folded = [text.title ?? '', ...(JSON.parse(text.tags) as string[])].map(fold)
      if (!text.lacks) folded.unshift((text.folded = await foldInTurns(text.text)))
      for (const isIn of this.#search.finder.phrases) {
        if (!(await inTurn(() => folded.some(isIn)))) return false
      }
    }
    this.#search.texts.set(text.id, text)
    this.#held++
    return true
  }
}
