import type { Transaction } from '../database.js'
import { byDialect, sql, type Dialect } from '../sql.js'
import type { Entry } from './entry.js'

// FTS5 gives matches only in the order of their row ids, so ours follow the order of the lists: the
// high bits are a slot of the post's time, and the low bits count the posts in that slot. A search
// then reads the newest matches and stops, however many there are.
const SLOT_MS = 4
const LAST_SLOT = 2 ** 41 - 1
export const SLOT_BITS = 22

export function slotOf(time: number): number {
  return Math.min(Math.max(Math.floor(time / SLOT_MS), 0), LAST_SLOT)
}

const SLOT_START = `(cast(:slot as integer) << ${SLOT_BITS})`
export const SLOT_END = `(${SLOT_START} | ${2 ** SLOT_BITS - 1})`

/** The table that has `post_id`, `sort_at`, `published`, `made_with` and `size` of each entry. */
export const ENTRIES: Record<Dialect, string> = {
  sqlite: 'post_search_keys',
  postgres: 'post_search',
}

type Row = Pick<Entry, 'postId' | 'sortAt' | 'madeWith' | 'size'> & {
  published: number
  slot: number
}

const ADD_KEY = sql<Row>(
  `insert into post_search_keys (position, post_id, sort_at, published, made_with, size) values (
     coalesce((select max(position) + 1 from post_search_keys
               where position between ${SLOT_START} and ${SLOT_END}), ${SLOT_START}),
     :postId, :sortAt, :published, :madeWith, :size)`,
)
// As text, because they are wider than a JavaScript number.
const FIND_KEYS = sql<{ postIds: string[] }, { postId: string; place: string }>(
  `select post_id as "postId", cast(position as text) as place from post_search_keys
   where post_id in :postIds order by position + 0`,
)
// It replaces an entry only after an update of the post in the same commit.
const ADD_TERMS = sql<{ place: string; terms: string | undefined }>(
  'insert or replace into post_search (rowid, terms) values (cast(:place as integer), :terms)',
)

/** The terms of the commit that is being finished, by their post. */
const gathered = new WeakMap<Transaction, Map<string, string>>()

// FTS5 writes a segment at every savepoint, and whenever a row id is lower than the one before.
// Added last and in order, a whole group of posts makes one.
function addToFts5(tx: Transaction, row: Row, terms: string): void {
  tx.queue(ADD_KEY, row)
  // What a failed commit may have left.
  gathered.delete(tx)
  tx.beforeCommit(async () => {
    const all = gathered.get(tx) ?? new Map<string, string>()
    all.set(row.postId, terms)
    if (gathered.has(tx)) return
    gathered.set(tx, all)
    tx.beforeCommit(async () => {
      gathered.delete(tx)
      for (const { postId, place } of await tx.all(FIND_KEYS, { postIds: [...all.keys()] })) {
        tx.queue(ADD_TERMS, { place, terms: all.get(postId) })
      }
    })
  })
}

// A tsvector holds 1 MB, and the terms of a large article can be more. Nearly every post is one
// row, part 0. A larger one is parts 1, 2 and so on, with its terms shared out among them.
const PART_LENGTH = 200_000

const ADD_PART = sql<Row & { part: number; terms: string }>(
  `insert into post_search (post_id, part, sort_at, published, made_with, size, terms)
   values (:postId, :part, :sortAt, :published, :madeWith, :size,
     array_to_tsvector(string_to_array(:terms, ' ')))`,
)

function addToTsvector(tx: Transaction, row: Row, terms: string): void {
  const parts = []
  for (let start = 0; start < terms.length || parts.length === 0;) {
    const space = terms.indexOf(' ', start + PART_LENGTH)
    const end = space === -1 ? terms.length : space
    parts.push(terms.slice(start, end))
    start = end + 1
  }
  for (const [index, some] of parts.entries()) {
    tx.queue(ADD_PART, { ...row, part: parts.length === 1 ? 0 : index + 1, terms: some })
  }
}

const ADD_TEXT = sql(
  `insert into postern_search_texts
     (post_id, title, outline, counts, heading_sketch, sketch, text)
   values (:postId, :title, :outline, :counts, :headingSketch, :sketch, :visible)`,
)
const REMOVE_TEXT = sql<{ postId: string }>(
  'delete from postern_search_texts where post_id = :postId',
)
const REMOVE = sql<{ postId: string }>(
  byDialect((dialect) => `delete from ${ENTRIES[dialect]} where post_id = :postId`),
)

/** Deleting a post deletes its entry by foreign keys. */
export function addEntry(tx: Transaction, entry: Entry): void {
  const { postId, sortAt, madeWith, size, terms, body } = entry
  const row = {
    postId,
    sortAt,
    madeWith,
    size,
    published: Number(entry.published),
    slot: slotOf(sortAt),
  }
  if (tx.dialect === 'sqlite') addToFts5(tx, row, terms)
  else addToTsvector(tx, row, terms)
  if (body) tx.queue(ADD_TEXT, { ...body, postId })
}

export function removeEntry(tx: Transaction, postId: string): void {
  tx.queue(REMOVE, { postId })
  tx.queue(REMOVE_TEXT, { postId })
}
