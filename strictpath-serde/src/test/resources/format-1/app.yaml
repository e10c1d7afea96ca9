version: 1
title: "Café \"no\"\n1.10"
logo: "img/a b.png"
pages:
- "/2024"
- "/"
captions:
  "./C:/x": "null"
server:
  host: "no"
  port: 8080
key: "${API_KEY}"
ratio: 1.5
big: 1099511627776
"on": true
nothing: null
