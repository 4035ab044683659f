import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Match } from '../posts/index.js'
import type { Search } from './model.js'
import { findTexts } from './repository.js'
import { snippetOf } from './snippet.js'

// What is read in one turn of the event loop.
const BATCH = { posts: 25, characters: 300_000 }

/** Snippets come from whole texts up to this much in a page, and then from the starts of long ones. */
const MOST_CHARACTERS = 2_000_000
const OPENING = 10_000

/** The first has no more than `few` posts. */
export function* batchesOf(matches: Match[], few = BATCH.posts): Generator<Match[], undefined> {
  let most = Math.min(few, BATCH.posts)
  let batch: Match[] = []
  let characters = 0
  for (const match of matches) {
    batch.push(match)
    characters += match.length
    if (batch.length < most && characters < BATCH.characters) continue
    yield batch
    batch = []
    characters = 0
    most = BATCH.posts
  }
  if (batch.length > 0) yield batch
}

/** The snippet of each match that is still public, by its id. */
export async function snippetsOf(search: Search, matches: Match[]): Promise<Map<string, string>> {
  const { reader, now, finder } = search
  const snippets = new Map<string, string>()
  let read = 0
  for (const batch of batchesOf(matches)) {
    if (read > 0) await nextTurn()
    const ids = batch.map(({ id }) => id)
    const unread = ids.filter((id) => !search.read.has(id))
    const texts = await findTexts(reader, unread, now, read > MOST_CHARACTERS ? OPENING : undefined)
    for (const id of ids) {
      const text = texts.get(id) ?? search.read.get(id)
      if (text !== undefined) snippets.set(id, snippetOf(text, finder))
    }
    read += batch.reduce((sum, { length }) => sum + length, 0)
  }
  return snippets
}
