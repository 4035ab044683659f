import { sql } from '../../../src/storage/sql.js'

/** The results of a search, which must succeed. */
export async function search(client, q, more = {}) {
  const reply = await client.get(`/api/search?${new URLSearchParams({ q, ...more })}`)
  if (reply.status !== 200) throw new Error(`${q} gave ${reply.status}: ${reply.text}`)
  return reply.body
}

export const slugs = async (...args) => (await search(...args)).map(({ slug }) => slug)

/** Runs SQL past the service. */
export const byHand = ({ app }, text) => app.database.write((tx) => tx.run(sql(text), {}))

/** Articles that differ only in the numbers of their slugs. */
export const some = (count, kind, article) =>
  Array.from({ length: count }, (_, n) => ({ slug: `${kind}-${n}`, ...article }))

/** Adds articles in a few commits, each a minute after the one before. */
export async function addArticles(api, articles, firstTime = Date.UTC(2020, 0)) {
  const admin = { role: 'admin', userId: null }
  for (let start = 0; start < articles.length; start += 50) {
    await Promise.all(
      articles.slice(start, start + 50).map((article, index) =>
        api.app.postern.posts.create(admin, {
          title: 'Entry',
          contents: 'Words.',
          publishedAt: firstTime + (start + index) * 60_000,
          ...article,
        }),
      ),
    )
  }
}
