// Fills a database for bench/search.js, and sends that a sample of the posts. It is a process of its
// own, so that both engines can be filled at once. Arguments: the database, the script, the count.
import { buildApp, newId, sql } from '../dist/index.js'
import { createKeeper, newPost } from '../dist/features/posts/index.js'
import { writePost } from '../dist/features/posts/repository.js'
import { createRenderer } from '../dist/rendering/index.js'
import { readStructure } from '../dist/storage/search/structure.js'
import { bodyIn, random, SCRIPTS, skewed, TAGS, titleIn } from './articles.js'

// Larger blogs repeat these bodies under other titles, which spares rendering each.
const MOST_BODIES = 5000
const A_COMMIT = 500
const INVERTED = "from pg_indexes where indexname = 'postern_search_whole'"
const MERGE = sql("insert into post_search (post_search, rank) values ('merge', 10000)")

/** Leaves SQLite's index in as many parts as the service would, which merges between commits. */
async function merge(database) {
  for (let before; !before?.equals(await readStructure(database));) {
    before = await readStructure(database)
    await database.write((tx) => tx.run(MERGE, {}))
  }
}

/** Writes posts as the product does. PostgreSQL's index is built at once, but for the last commit. */
async function seed(location, script, count) {
  const app = await buildApp({ database: location, logFormat: 'off', env: {} })
  const { database, settings } = app
  const renderer = createRenderer(settings)
  const keeper = createKeeper(renderer, settings)
  const onPostgres = (text) => database.write((tx) => tx.script({ sqlite: '', postgres: text }))
  const index =
    database.dialect === 'postgres' && (await database.one(sql(`select indexdef ${INVERTED}`), {}))
  await onPostgres('drop index postern_search_whole')

  const bodies = []
  const samples = []
  const firstTime = Date.now() - count * 60_000
  for (let start = 0; start < count; start += A_COMMIT) {
    const end = Math.min(start + A_COMMIT, count)
    while (bodies.length < Math.min(end, MOST_BODIES)) {
      const written = { format: 'markdown', text: null, contents: bodyIn(script) }
      bodies.push(await keeper.prepare(written))
    }
    if (index && end === count) {
      await onPostgres(`set local maintenance_work_mem = '1GB'; ${index.indexdef}`)
    }
    await database.write(async (tx) => {
      for (let number = start; number < end; number++) {
        const body = bodies[number % MOST_BODIES]
        const input = {
          ...body.of,
          title: titleIn(script),
          slug: `n${number}`,
          tags: [skewed(TAGS)],
        }
        const post = newPost(newId(), input, firstTime + number * 60_000)
        writePost(tx, 'insert', post, await keeper.entry(tx, post, body))
        keeper.keep(tx, post, body.rendered, true)
        if (random() < 200 / count) samples.push({ title: post.title, shown: body.rendered.text })
      }
    })
    if (database.dialect === 'sqlite') await merge(database)
  }
  await onPostgres('analyze')
  await renderer.close()
  await app.close()
  return samples
}

const [location, script, count] = process.argv.slice(2)
process.send(await seed(location, SCRIPTS[script], Number(count)), () => process.disconnect())
