description: Data arrives late, is revised until its gate, and follows the Nordic market of its date
settings: { realism: all }
