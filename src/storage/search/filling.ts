import { createRenderer, DEFAULT_EMBED_HOSTS, sourceOf } from '../../rendering/index.js'
import { stemmerName } from '../../text/search/stems.js'
import type { Transaction } from '../database.js'
import { readFact } from '../facts.js'
import type { Progress } from '../migrate.js'
import { LIMIT, sql } from '../sql.js'
import { entryOf, type Indexed } from './entry.js'
import { addEntry } from './write.js'

type Row = Omit<Indexed, 'tags'> & { tags: string; sortAt: number }

const COUNT = sql<object, { total: number }>('select count(*) as total from posts')
const NEXT = sql<{ after: string; limit: number }, Row>(
  `select id, kind, user_id as "userId", status, sort_at as "sortAt", format, tags, title, text,
     contents, size from posts where id > :after order by id ${LIMIT}`,
)
const SLICE = { posts: 500, bytes: 2_000_000 }

/** Fills an empty index. It writes today's entries, so the tables must have today's columns. */
export async function indexAll(tx: Transaction, progress: Progress): Promise<void> {
  const total = (await tx.one(COUNT, {}))?.total ?? 0
  const stemmer = stemmerName((await readFact(tx, 'language')) ?? 'en')
  const renderer = createRenderer({ embedHosts: DEFAULT_EMBED_HOSTS })
  try {
    let after = '00000000-0000-0000-0000-000000000000'
    for (let done = 0, more = total > 0; more;) {
      const page = await tx.page(NEXT, { after, limit: SLICE.posts }, SLICE.bytes)
      // What would wait for the commit is done after each slice, or all terms would be held at once.
      const last: ((tx: Transaction) => Promise<void>)[] = []
      const slice: Transaction = { ...tx, beforeCommit: (work) => void last.push(work) }
      for (const row of page.items) {
        const post = { ...row, tags: JSON.parse(row.tags) as string[] }
        const { format, text, contents } = post
        const visible = (await renderer.post(sourceOf(post))).text
        const body = await renderer.terms({ format, text, contents, visible, stemmer })
        addEntry(slice, entryOf(post, row.sortAt, body, stemmer))
        after = row.id
      }
      for (const work of last) await work(tx)
      progress('indexing posts for search', (done += page.items.length), total)
      more = page.more
    }
  } finally {
    await renderer.close()
  }
}
