{{- $autoscaler := include "coppice.autoscaler" . }}
{{- $worker := printf "%s-worker" (include "coppice.name" .) }}
{{- $postgres := include "coppice.postgres" . | fromYaml }}
{{- with .Values.autoscaling }}
{{- if gt (int .minReplicas) (int .maxReplicas) }}
  {{- fail "autoscaling.minReplicas is above autoscaling.maxReplicas." }}
{{- end }}
{{- if eq $autoscaler "keda" }}
{{- /* The autoscaler of chart 1.0.0 lacks the annotation that is given below, so KEDA is told to take it over instead. */}}
{{- $existing := (lookup "autoscaling/v2" "HorizontalPodAutoscaler" $.Release.Namespace $worker).metadata | default dict }}
{{- $takesOver := and $existing (not $existing.ownerReferences) (not (dig "annotations" "validations.keda.sh/hpa-ownership" "" $existing)) }}
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  {{- include "coppice.metadata" (list $ "worker") | nindent 2 }}
spec:
  secretTargetRef:
    - parameter: password
      name: {{ quote $postgres.existingSecret }}
      key: {{ quote $postgres.passwordKey }}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  {{- include "coppice.metadata" (list $ "worker") | nindent 2 }}
  {{- if $takesOver }}
  annotations:
    scaledobject.keda.sh/transfer-hpa-ownership: "true"
  {{- end }}
spec:
  scaleTargetRef:
    name: {{ $worker }}
  minReplicaCount: {{ .minReplicas }}
  maxReplicaCount: {{ .maxReplicas }}
  pollingInterval: {{ .keda.pollingSeconds }}
  cooldownPeriod: {{ .keda.cooldownSeconds }}
  advanced:
    horizontalPodAutoscalerConfig:
      {{- if $takesOver }}
      name: {{ $worker }}
      {{- end }}
      behavior:
        scaleDown:
          stabilizationWindowSeconds: {{ .keda.cooldownSeconds }}
  triggers:
    # The broker holds only a short window of tasks, and none while there is no worker. The backlog is in the database.
    - type: postgresql
      metricType: AverageValue
      authenticationRef:
        name: {{ $worker }}
      metadata:
        host: {{ quote $postgres.host }}
        port: {{ quote $postgres.port }}
        dbName: {{ quote $postgres.database }}
        userName: {{ quote $postgres.user }}
        sslmode: {{ quote $postgres.sslMode }}
        query: SELECT tasks FROM backlog
        targetQueryValue: {{ mul (include "coppice.slots" $) .keda.tasksPerSlot | quote }}
        activationTargetQueryValue: "0"
{{- else if eq $autoscaler "hpa" }}
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  {{- include "coppice.metadata" (list $ "worker") | nindent 2 }}
  annotations:
    # In an upgrade to KEDA, Helm creates the ScaledObject before it deletes this. KEDA would refuse it for this autoscaler.
    validations.keda.sh/hpa-ownership: "false"
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: {{ $worker }} }
  minReplicas: {{ max 1 .minReplicas }}
  maxReplicas: {{ .maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: {{ .hpa.cpuPercent }} }
{{- end }}
{{- end }}
