import { LRUCache } from 'lru-cache'
import { MEBIBYTE } from '../../../base/limits.js'
import { inTurn } from '../../../base/turns.js'
import type { Rendered } from '../../../rendering/index.js'
import { writeAside } from '../../../storage/aside.js'
import type { Database } from '../../../storage/database.js'
import { readFact, replaceFact } from '../../../storage/facts.js'
import { EVERYONE, postRepository } from '../repository.js'
import type { Keeper } from './keeper.js'
import { digestOf, isWorthStoring, sameSource, type Rendition, type Written } from './rendition.js'
import { findRenditions, walkRenditions } from './repository.js'

type Source = Written & { id: string }

export interface Renditions {
  madeWith: string
  /** Each post's, in order. One that is not stored, or is outdated, is made now. */
  of(posts: Source[]): Promise<Rendition[]>
  /** Stores a few of those that are missing or outdated, and tells whether there may be more. */
  refresh(): Promise<boolean>
}

const MOST_WANTED = 10_000
const SLICE_CHARACTERS = 150_000

export function createRenditions(database: Database, keeper: Keeper): Renditions {
  const { madeWith } = keeper
  /** Posts that have turned out to lack theirs. */
  const wanted = new Set<string>()
  // Until one is stored, readers share it, also while it is being made.
  const unstored = new LRUCache<string, Rendition, Source>({
    maxSize: 8 * MEBIBYTE,
    sizeCalculation: ({ html }) => 1000 + 2 * html.length,
    ignoreFetchAbort: true,
    fetchMethod: (_digest, _stale, { context }) => keeper.render(context),
  })

  /** Where the walk through all posts has got to: `null` before it begins, and `false` after. */
  let walked: string | null | false = null

  async function walkOn(): Promise<void> {
    if (walked === null && (await readFact(database, 'local_rendered_with')) === madeWith) {
      walked = false
    }
    if (walked === false) return
    const rows = await walkRenditions(database, madeWith, walked ?? undefined)
    for (const { id, current } of rows) if (current === null) wanted.add(id)
    if (rows.length === 0) {
      await writeAside(database, (tx) => replaceFact(tx, 'local_rendered_with', madeWith))
    }
    walked = rows.at(-1)?.id ?? false
  }

  async function storeWanted(): Promise<void> {
    const made = new Map<string, { of: Written; rendered: Rendered }>()
    const taken = []
    let characters = 0
    for (const id of wanted) {
      taken.push(id)
      const post = await postRepository.find(database, id, EVERYONE)
      if (post && isWorthStoring(post))
        made.set(id, { of: post, rendered: await keeper.render(post) })
      characters += 1000 + (post?.contents ?? post?.text ?? '').length
      if (characters > SLICE_CHARACTERS) break
    }
    if (made.size > 0) {
      await writeAside(database, async (tx) => {
        for (const [id, { of, rendered }] of made) {
          const post = await postRepository.findForUpdate(tx, id, EVERYONE)
          if (post && sameSource(of, post)) keeper.keep(tx, post, rendered)
        }
      })
    }
    for (const id of taken) wanted.delete(id)
  }

  return {
    madeWith,

    async of(posts) {
      const ids = posts.filter(isWorthStoring).map((post) => post.id)
      const stored = ids.length === 0 ? undefined : await findRenditions(database, ids, madeWith)
      const renditions = []
      for (const post of posts) {
        if (!ids.includes(post.id)) {
          renditions.push(await keeper.render(post))
          continue
        }
        // The post may have changed since it was read, or have come from a replaced repository.
        const digest = await inTurn(() => digestOf(post))
        const found = stored?.get(post.id)
        if (found === undefined && wanted.size < MOST_WANTED) wanted.add(post.id)
        renditions.push(
          found?.madeFrom === digest ? found : await unstored.forceFetch(digest, { context: post }),
        )
      }
      return renditions
    },

    async refresh() {
      await (wanted.size > 0 ? storeWanted() : walkOn())
      return wanted.size > 0 || walked !== false
    },
  }
}
