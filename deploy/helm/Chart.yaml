apiVersion: v2
name: coppice
description: Schedulers and autoscaled workers that find the fewest trees, paths or tours to cover a set of sites.
type: application
version: 1.1.0
appVersion: "1.1.0"
kubeVersion: ">=1.25.0-0"
