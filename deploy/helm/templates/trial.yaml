{{- if .Values.trial.enabled }}
{{- $name := include "coppice.name" . }}
{{- $postgres := include "coppice.postgres" . | fromYaml }}
{{- $secret := $postgres.existingSecret }}
{{- $rabbitPassword := include "coppice.keptOrRandom" (list . $secret "rabbitmq-password") }}
apiVersion: v1
kind: Secret
metadata:
  {{- include "coppice.metadata" (list . "trial") | nindent 2 }}
  annotations:
    # The volumes outlive the release, and open only with these passwords.
    helm.sh/resource-policy: keep
data:
  postgres-password: {{ include "coppice.keptOrRandom" (list . $secret "postgres-password") | b64enc | quote }}
  rabbitmq-password: {{ b64enc $rabbitPassword | quote }}
  rabbitmq-uri: {{ printf "amqp://coppice:%s@%s-rabbitmq.%s.svc:5672/" $rabbitPassword $name .Release.Namespace | b64enc | quote }}
{{- range $server, $port := dict "postgres" 5432 "rabbitmq" 5672 }}
{{- $own := get $.Values.trial $server }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "coppice.metadata" (list $ $server) | nindent 2 }}
spec:
  selector:
    {{- include "coppice.selector" (list $ $server) | nindent 4 }}
  ports:
    - { name: {{ $server }}, port: {{ $port }}, targetPort: {{ $server }} }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "coppice.metadata" (list $ $server) | nindent 2 }}
spec:
  serviceName: {{ $name }}-{{ $server }}
  replicas: 1
  selector:
    matchLabels:
      {{- include "coppice.selector" (list $ $server) | nindent 6 }}
  template:
    metadata:
      # Without the chart's version, so that an upgrade of Coppice does not restart the servers.
      labels:
        {{- include "coppice.selector" (list $ $server) | nindent 8 }}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # Both images give their user this id.
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: {{ $server }}
          image: {{ quote $own.image }}
          ports:
            - { name: {{ $server }}, containerPort: {{ $port }} }
          resources:
            {{- toYaml $own.resources | nindent 12 }}
          securityContext:
            {{- include "coppice.containerSecurity" $ | nindent 12 }}
          {{- if eq $server "postgres" }}
          args: [-c, max_connections=200]
          env:
            - { name: PGDATA, value: /var/lib/postgresql/data/pgdata }
            - { name: POSTGRES_DB, value: {{ quote $postgres.database }} }
            - { name: POSTGRES_USER, value: {{ quote $postgres.user }} }
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: { name: {{ $secret }}, key: postgres-password }
          readinessProbe:
            exec:
              command: [pg_isready, --host=127.0.0.1, "--username={{ $postgres.user }}", "--dbname={{ $postgres.database }}"]
            timeoutSeconds: 5
          volumeMounts:
            - { name: data, mountPath: /var/lib/postgresql/data }
            - { name: run, mountPath: /var/run/postgresql }
            - { name: tmp, mountPath: /tmp }
          {{- else }}
          env:
            - { name: RABBITMQ_DEFAULT_USER, value: coppice }
            - name: RABBITMQ_DEFAULT_PASS
              valueFrom:
                secretKeyRef: { name: {{ $secret }}, key: rabbitmq-password }
            # RabbitMQ takes the node's memory for its own, and lets the log of its quorum queues grow to 512 MB of it.
            - name: MEMORY_LIMIT
              valueFrom:
                resourceFieldRef: { resource: limits.memory, divisor: "1" }
            - name: RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS
              value: -rabbit total_memory_available_override_value $(MEMORY_LIMIT) -ra wal_max_size_bytes 33554432
          readinessProbe:
            tcpSocket: { port: rabbitmq }
          volumeMounts:
            # The Erlang cookie stays off the lasting volume, where fsGroup would make it too open for Erlang to accept.
            - { name: run, mountPath: /var/lib/rabbitmq }
            - { name: data, mountPath: /var/lib/rabbitmq/mnesia }
            - { name: tmp, mountPath: /tmp }
          {{- end }}
      volumes:
        - { name: run, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $.Values.trial.storageClass }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests:
            storage: {{ $own.storage }}
{{- end }}
{{- end }}
