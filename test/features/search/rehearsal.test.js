import t from 'tap'
import { Deferred } from '../../../src/http/deferred.js'
import { onBothEngines, startApp } from '../../support/app.js'
import { until } from '../../support/until.js'
import { addArticles, slugs } from './support.js'

const listen = ({ app }) => app.listen({ host: '127.0.0.1', port: 0 })

/** The terms that the index is asked for from now on. */
function looksOf(t, { app: { database } }) {
  const { all } = database
  const looks = []
  t.capture(database, 'all', (statement, params) => {
    const terms = params.terms ?? params.whole ?? params.queries?.join()
    if (terms) looks.push(terms)
    return all.call(database, statement, params)
  })
  return looks
}

/** The routes of later apps, once for each schema that is compiled. */
function compiledRoutes(t) {
  const { add } = Deferred.prototype
  const urls = []
  t.capture(Deferred.prototype, 'add', function (place, compile) {
    return add.call(this, place, () => (urls.push(place.url), compile()))
  })
  return urls
}

onBothEngines(t, 'a server searches before any reader does', async (t, engine) => {
  const compiled = compiledRoutes(t)
  const api = await startApp(t, engine, { logFormat: 'json' })
  await addArticles(api, [{ slug: 'quince', contents: 'Quince jelly.' }])
  const looks = looksOf(t, api)
  await listen(api)
  await until(() => looks.some((terms) => terms.includes('東京')))
  t.match(looks.join(), /quince/, 'for its newest post')

  t.strictSame([...new Set(compiled.splice(0))], ['/api/search', '/api/posts'])

  const ask = (url) => api.app.inject(url)
  t.match((await ask('/api/search?q=jelly')).json(), [{ slug: 'quince' }])
  t.match((await ask('/api/posts?q=jelly')).json(), [{ slug: 'quince' }])
  await ask('/api/tags')
  t.strictSame(compiled, ['/api/tags', '/api/tags'], 'only other routes were left to compile')

  await api.app.close()
  const lines = api.log().trim().split('\n')
  t.equal(lines.length, 3, 'only requests are logged')
})

onBothEngines(t, 'a search that fails at the start stops nothing', async (t, engine) => {
  const api = await startApp(t, engine)
  await addArticles(api, [{ slug: 'quince', contents: 'Quince jelly.' }])
  const { database } = api.app
  const { all } = database
  let isBroken = true
  t.capture(database, 'all', async (statement, params) => {
    if (isBroken && (params.terms ?? params.queries)) throw new Error('No index today')
    return all.call(database, statement, params)
  })
  await listen(api)
  await until(() => api.log().includes('No index today'))
  isBroken = false
  t.strictSame(await slugs(api, 'jelly'), ['quince'])
})
