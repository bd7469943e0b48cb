using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Coppice.Persistence.Postgres.Migrations
{
    /// <inheritdoc />
    public partial class ProtocolsTotalsAndPieces : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.CreateTable(
                name: "instance_pieces",
                columns: table => new
                {
                    instance_id = table.Column<string>(type: "text", nullable: false),
                    start = table.Column<long>(type: "bigint", nullable: false),
                    data = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_instance_pieces", x => new { x.instance_id, x.start });
                });

            // Blobs that are near what pg_dump can write are split, unless a worker of 1.0.0 may still have to read them whole.
            migrationBuilder.Sql("""
                ALTER TABLE instance_pieces ALTER data SET STORAGE EXTERNAL;
                INSERT INTO instance_pieces (instance_id, start, data)
                SELECT id, start, substring(data FROM CAST(start AS integer) + 1 FOR 16777216)
                FROM instances, generate_series(16777216, size - 1, 16777216) AS start
                WHERE size > 268435456 AND id NOT IN (SELECT instance_id FROM jobs WHERE state IN ('queued', 'running'));
                UPDATE instances SET data = substring(data FOR 16777216) WHERE id IN (SELECT instance_id FROM instance_pieces);
                """);

            // In the order in which running schedulers and workers reach these tables, so that none deadlocks with the migration.
            migrationBuilder.Sql("LOCK TABLE workers, jobs, tasks, progress IN ACCESS EXCLUSIVE MODE;");

            migrationBuilder.AddColumn<long>(
                name: "memory_limit",
                table: "workers",
                type: "bigint",
                nullable: true);

            migrationBuilder.AddColumn<long>(
                name: "memory_used",
                table: "workers",
                type: "bigint",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "protocol",
                table: "workers",
                type: "integer",
                nullable: false,
                defaultValue: 1);

            migrationBuilder.AddColumn<int>(
                name: "checked_attempt",
                table: "tasks",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<int>(
                name: "protocol",
                table: "tasks",
                type: "integer",
                nullable: false,
                defaultValue: 1);

            migrationBuilder.AddColumn<int>(
                name: "stop_attempt",
                table: "tasks",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<double>(
                name: "total_weight",
                table: "progress",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "objective",
                table: "jobs",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "total_weight",
                table: "jobs",
                type: "double precision",
                nullable: true);

            // A worker of 1.0.0 knows no protocol, and a scheduler of 1.0.0 may offer it any task. The constraint refuses its claim
            // of a later one, which uses no attempt. The trigger keeps a job's protocol when such a scheduler retries the job.
            migrationBuilder.Sql("""
                ALTER TABLE tasks ADD CONSTRAINT ck_tasks_need_a_newer_worker
                    CHECK (state <> 'running' OR protocol = 1 OR checked_attempt = attempt) NOT VALID;
                CREATE FUNCTION keep_protocol() RETURNS trigger LANGUAGE plpgsql AS
                    'BEGIN NEW.protocol = (SELECT protocol FROM tasks WHERE job_id = NEW.job_id AND number = 0); RETURN NEW; END';
                CREATE TRIGGER keep_protocol BEFORE INSERT ON tasks FOR EACH ROW
                    WHEN (NEW.protocol = 1 AND NEW.number > 0 AND NEW.join_number IS NULL) EXECUTE FUNCTION keep_protocol();
                """);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.Sql("DROP FUNCTION keep_protocol CASCADE;");

            migrationBuilder.DropTable(
                name: "instance_pieces");

            migrationBuilder.DropColumn(
                name: "memory_limit",
                table: "workers");

            migrationBuilder.DropColumn(
                name: "memory_used",
                table: "workers");

            migrationBuilder.DropColumn(
                name: "protocol",
                table: "workers");

            migrationBuilder.DropColumn(
                name: "checked_attempt",
                table: "tasks");

            migrationBuilder.DropColumn(
                name: "protocol",
                table: "tasks");

            migrationBuilder.DropColumn(
                name: "stop_attempt",
                table: "tasks");

            migrationBuilder.DropColumn(
                name: "total_weight",
                table: "progress");

            migrationBuilder.DropColumn(
                name: "objective",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "total_weight",
                table: "jobs");
        }
    }
}
