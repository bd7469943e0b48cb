using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Coppice.Persistence.Sqlite.Migrations
{
    /// <inheritdoc />
    public partial class ProtocolsTotalsAndPieces : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<long>(
                name: "memory_limit",
                table: "workers",
                type: "INTEGER",
                nullable: true);

            migrationBuilder.AddColumn<long>(
                name: "memory_used",
                table: "workers",
                type: "INTEGER",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "protocol",
                table: "workers",
                type: "INTEGER",
                nullable: false,
                defaultValue: 1);

            migrationBuilder.AddColumn<int>(
                name: "checked_attempt",
                table: "tasks",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<int>(
                name: "protocol",
                table: "tasks",
                type: "INTEGER",
                nullable: false,
                defaultValue: 1);

            migrationBuilder.AddColumn<int>(
                name: "stop_attempt",
                table: "tasks",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<double>(
                name: "total_weight",
                table: "progress",
                type: "REAL",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "objective",
                table: "jobs",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "total_weight",
                table: "jobs",
                type: "REAL",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "instance_pieces",
                columns: table => new
                {
                    instance_id = table.Column<string>(type: "TEXT", nullable: false),
                    start = table.Column<long>(type: "INTEGER", nullable: false),
                    data = table.Column<byte[]>(type: "BLOB", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_instance_pieces", x => new { x.instance_id, x.start });
                });
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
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
