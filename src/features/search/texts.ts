import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Match } from '../posts/index.js'
import type { Folded } from './folded.js'
import type { Search } from './model.js'
import { NOWHERE, passageAt, placeOf, snippetOf, type Place } from './snippet.js'
import { findParts, findWordings, type Wording } from './wordings.js'

/** What has been read of a post. */
export interface Text extends Wording {
  /** Of the query's one word or phrase, if that was found without reading the whole. */
  place?: Place | undefined
  folded?: Folded
}

// What is read in one turn of the event loop.
export const BATCH = { posts: 25, characters: 300_000 }

/** Snippets come from whole texts up to this much in a page, and then from the starts of long ones. */
const MOST_CHARACTERS = 2_000_000
const OPENING = 10_000

/** The first has no more than `few` posts. */
export function* batchesOf(matches: Match[], size = BATCH, few = size.posts): Generator<Match[]> {
  let most = Math.min(few, size.posts)
  let batch: Match[] = []
  let characters = 0
  for (const match of matches) {
    batch.push(match)
    characters += match.length
    if (batch.length < most && characters < size.characters) continue
    yield batch
    batch = []
    characters = 0
    most = size.posts
  }
  if (batch.length > 0) yield batch
}

/** Reads no more of some posts than it takes to find the query in them, or not to. */
export async function readTexts(search: Search, ids: string[]): Promise<Text[]> {
  const { reader, now, clue, finder } = search
  if (clue === undefined) return findWordings(reader, ids, now)
  const texts: Text[] = []
  const unsure = []
  const parts: Text[] = await findParts(reader, ids, now, clue)
  for (const wording of parts) {
    const isAround = wording.part !== undefined && !wording.lacks
    if (isAround) wording.place = placeOf(wording.text, clue.spellings, finder)
    if (isAround && !wording.place) unsure.push(wording.id)
    else texts.push(wording)
  }
  return unsure.length === 0 ? texts : texts.concat(await findWordings(reader, unsure, now))
}

/** The snippet of each match that is still public, by its id. */
export async function snippetsOf(search: Search, matches: Match[]): Promise<Map<string, string>> {
  const { reader, now, finder } = search
  const snippets = new Map<string, string>()
  let read = 0
  for (const batch of batchesOf(matches)) {
    if (read > 0) await nextTurn()
    const unread = batch.map(({ id }) => id).filter((id) => !search.texts.has(id))
    const texts: Text[] = await (read > MOST_CHARACTERS
      ? findWordings(reader, unread, now, OPENING)
      : readTexts(search, unread))
    texts.push(...batch.map(({ id }) => search.texts.get(id)).filter((text) => text !== undefined))
    for (const { id, text, place, part, folded } of texts) {
      const snippet = part
        ? passageAt(text, place ?? NOWHERE, finder, part)
        : await snippetOf(text, finder, folded)
      snippets.set(id, snippet)
    }
    read += batch.reduce((sum, { length }) => sum + length, 0)
  }
  return snippets
}
