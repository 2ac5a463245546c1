description: Uploads need a login of their own, such as brp1-ws, and the INFS login fails there
market:
  parties:
    brp1: { channels: { webservice: { username: brp1-ws, password: Upl0ad!pw } } }
    brp2: { channels: { webservice: { username: brp2-ws, password: Upl0ad!pw } } }
    brp3: { channels: { webservice: { username: brp3-ws, password: Upl0ad!pw } } }
    bsp1: { channels: { webservice: { username: bsp1-ws, password: Upl0ad!pw } } }
    dso1: { channels: { webservice: { username: dso1-ws, password: Upl0ad!pw } } }
    dso2: { channels: { webservice: { username: dso2-ws, password: Upl0ad!pw } } }
    dso3: { channels: { webservice: { username: dso3-ws, password: Upl0ad!pw } } }
    dso4: { channels: { webservice: { username: dso4-ws, password: Upl0ad!pw } } }
    dso5: { channels: { webservice: { username: dso5-ws, password: Upl0ad!pw } } }
    datahub: { channels: { webservice: { username: datahub-ws, password: Upl0ad!pw } } }
    nemo: { channels: { webservice: { username: nemo-ws, password: Upl0ad!pw } } }
    selecting-service: { channels: { webservice: { username: selecting-service-ws, password: Upl0ad!pw } } }
    tso-dk: { channels: { webservice: { username: tso-dk-ws, password: Upl0ad!pw } } }
    tso-fi: { channels: { webservice: { username: tso-fi-ws, password: Upl0ad!pw } } }
    tso-no: { channels: { webservice: { username: tso-no-ws, password: Upl0ad!pw } } }
    tso-se: { channels: { webservice: { username: tso-se-ws, password: Upl0ad!pw } } }
