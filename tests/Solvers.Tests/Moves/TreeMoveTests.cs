using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Moves.Trees;

namespace Coppice.Solvers.Tests.Moves;

/// <summary>Each move on a cover of <see cref="Drawn"/>, where neighbours are 4 apart across, 3 up and 5 on a diagonal.</summary>
public class TreeMoveTests
{
    [Fact]
    public void An_edge_exchange_cuts_the_dearest_link_of_the_cycle()
    {
        var trees = Drawn.Trees("ab,af,fg");
        trees.Check(new EdgeExchange<Load1>(trees, trees.Number('f'), trees.Number('b')), "ab,bf,fg", change: 3 - 5);
    }

    [Fact]
    public void A_transfer_cuts_wherever_above_the_site_is_best()
    {
        var trees = Drawn.Trees("ae,ac,cd gh");
        trees.Check(new SubtreeTransfer<Load1>(trees, trees.Number('d'), trees.Number('h')), "ae dc,gh,hd", change: 3 - 8);
    }

    [Fact]
    public void A_transfer_takes_a_whole_tree_only_where_parts_may_close()
    {
        var trees = Drawn.Trees("Wa Wb");
        var merge = new SubtreeTransfer<Load1>(trees, trees.Number('b'), trees.Number('a'));
        Assert.Equal(0, merge.Change(0));

        trees.PartsAllowed = 2;
        trees.Check(merge, "Wa,ab", change: 4 - 8);
    }

    [Fact]
    public void A_split_hangs_a_subtree_from_a_nearer_depot()
    {
        var trees = Drawn.Trees("Wa,ad,dh", spareDepots: "E");
        trees.Check(new SubtreeSplit<Load1>(trees, trees.Number('d'), trees.Number('E')), "Wa Ed,dh", change: 4 - 12);
    }

    [Fact]
    public void A_tree_takes_all_its_branches_to_another_depot()
    {
        var trees = Drawn.Trees("Wc,Wd", spareDepots: "E");
        trees.Check(new DepotChange<Load1>(trees, 0, trees.Number('E')), "Ec,Ed", change: (8 + 4) - (12 + 16));
    }
}
