import fc from 'fast-check'
import t from 'tap'
import { ModuleAnswers } from '../../../runtime/host/secrets/module-answers.ts'
import { Seal } from '../../../runtime/host/secrets/seal.ts'
import { SealedFields } from '../../../runtime/host/secrets/sealed-fields.ts'
import { TypedKeys } from '../../../runtime/host/secrets/typed-keys.ts'

const RECEIVER = 'urn:x-cast:com.google.cast.receiver'

await t.test('any text comes back from its stand-in, and a long one keeps its length', async (t) => {
  const seal = new Seal()
  const texts = fc.string({ unit: 'binary', maxLength: 400, size: 'max' })
  fc.assert(
    fc.property(texts, (text) => seal.open(`<${seal.close(text)}>`) === `<${text}>`),
    { seed: 1 },
  )
  t.equal(seal.close('x'.repeat(4096)).length, 4096)
  t.equal(seal.close('same'), seal.close('same'))
  t.not(new Seal().open(seal.close('secret')), 'secret', 'another TV cannot open it')
})

await t.test('the core sees where a URL leads, and no more of it, of headers or of a payload', async (t) => {
  const fields = new SealedFields()
  const json = JSON.stringify({
    url: 'http://hush:hush@tv.example:81/live/hush/1.ts?t=hush',
    headers: [['Cookie', 'a="hush"']],
    input: { headers: { Authorization: 'hush' } },
    failure: { message: 'Cannot read https://tv.example/hush now' },
    cast: { namespace: 'urn:x-cast:org.example', payload: '{"any": "hush"}' },
  })
  const concealed = fields.conceal(json)
  t.notMatch(concealed, /hush/)
  t.match(concealed, /@tv\.example:81\/.*Cookie.*Authorization/)
  t.equal(fields.reveal(concealed), json)
})

await t.test('a payload that the core reads loses only its secrets, at any depth of quoting', async (t) => {
  const fields = new SealedFields()
  const said = { type: 'LAUNCH', credentials: '{"id":"hush"}', customData: { deep: ['hush'] } }
  const concealed = fields.conceal(JSON.stringify({ namespace: RECEIVER, payload: JSON.stringify(said) }))
  t.notMatch(concealed, /hush/)
  t.match(concealed, /LAUNCH/)
  t.same(JSON.parse(JSON.parse(fields.reveal(concealed)).payload), said)
})

await t.test('two presses of a digit look unalike, and a release looks like its press', async (t) => {
  const keys = new TypedKeys()
  const seen = (['remote.key', 'remote.down', 'remote.down', 'remote.up'] as const).map((how) => keys.conceal(how, '7'))
  t.same(seen, ['Digit#1', 'Digit#2', 'Digit#2', 'Digit#2'])
  t.equal(keys.reveal('Digit#2'), '7')
  t.equal(keys.conceal('remote.key', 'ChannelUp'), 'ChannelUp')
})

await t.test("an answer to a module takes its filler's place, in any alphabet", async (t) => {
  const answers = new ModuleAnswers()
  const { call } = answers.conceal({ type: 'call', id: 1, method: 'ci.answer', params: { slot: 0, text: '1é€' } })
  t.same(call.params, { slot: 0, text: '*¤•' })
  const params = (text: string) => ({ slot: 0, spdu: `900200049f8808080115${Buffer.from(text).toString('hex')}` })
  t.same(answers.reveal({ type: 'call', id: 2, method: 'ci.send', params: params('*¤•') }).params, params('1é€'))
})
