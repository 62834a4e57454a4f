import { getMainTuner } from 'yagi:system'
import { Text, Video, View, render, useKey, useState, type Element } from 'yagi:ui'

const tuner = await getMainTuner()

function App(): Element {
  const [count, setCount] = useState(0)

  useKey((key) => {
    console.log('Pressed', key)
    if (key === 'Enter') setCount(count + 1)
    if (key === 'GoBack') close()
  })

  return (
    <View grow={1} direction="row" align="center" gap={56} paddingX={80} background="#101826">
      <View grow={1} shrink={1} align="start" gap={24}>
        <Text size={60} weight="bold" color="#f4f6fa">
          Hello, TV
        </Text>
        <Text size={26} lines={3} color="#a5b0c2">
          Edit main.tsx and save it, and this screen follows.
        </Text>
        <View paddingX={32} paddingY={14} radius={30} background="#ffb43c">
          <Text size={26} weight="bold" color="#1c1403">
            {count ? `OK × ${count}` : 'Press OK'}
          </Text>
        </View>
      </View>
      <Video stream={tuner.stream} width={608} height={342} shrink={0} />
    </View>
  )
}

render(<App />)
