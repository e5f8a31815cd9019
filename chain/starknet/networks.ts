interface KnownNetwork {
  explorer: string;
  /** Starknet ID's. */
  namingContract: string;
}

/** By chain id: SN_MAIN and SN_SEPOLIA. */
export const KNOWN_NETWORKS: Record<string, KnownNetwork> = {
  "0x534e5f4d41494e": {
    explorer: "https://voyager.online",
    namingContract: "0x6ac597f8116f886fa1c97a23fa4e08299975ecaf6b598873ca6792b9bbfb678",
  },
  "0x534e5f5345504f4c4941": {
    explorer: "https://sepolia.voyager.online",
    namingContract: "0x154bc2e1af9260b9e66af0e9c46fc757ff893b3ff6a85718a810baf1474",
  },
};
