//! Other people's files, from the folder that `FCD_DATA` names.

use fcd_io::{Adjacency, Reader};
use fcd_testkit::public_data;

use crate::options::Options;
use crate::{counts, edges, ids, sizes};

/// Vertices, edges and components, as other tools count them.
const FILES: [(&str, [usize; 3]); 25] = [
    ("graphs/IA_counties.json", [99, 222, 1]),
    ("graphs/va_vtds.json", [2465, 6870, 1]),
    ("graphs/mi_vtds_dual_graph.json", [4765, 12502, 1]),
    ("graphs/wi_vtds_dual_graph.json", [7059, 19276, 1]),
    ("graphs/PA_graph_with_data.json", [9059, 25519, 1]),
    ("graphs/ak_tight.json", [441, 1105, 1]),
    ("graphs/MA2010.json", [2151, 5929, 1]),
    ("graphs/county15.json", [5, 1, 4]),
    ("graphs/county23.json", [16, 34, 1]),
    ("graphs/county35.json", [33, 78, 1]),
    ("shapes/IA_counties", [99, 222, 1]),
    ("shapes/chicago_community_areas", [77, 179, 1]),
    ("shapes/chicago_precincts", [2069, 5638, 1]),
    ("shapes/RI_precincts", [419, 1064, 5]),
    ("shapes/DenverCo_precincts2016_orig", [346, 846, 1]),
    ("shapes/sids2", [100, 231, 1]),
    ("shapes/sids2/sids2.gal", [100, 231, 1]),
    ("shapes/montreal_election.geojson", [58, 123, 2]),
    ("networks/polbooks.gml", [105, 441, 1]),
    ("networks/polbooks.graphml", [105, 441, 1]),
    ("networks/karate_club.gml", [34, 78, 1]),
    ("networks/karate.graphml", [34, 78, 1]),
    ("networks/karate.json", [34, 78, 1]),
    ("networks/polblogs.gml", [1490, 16715, 268]),
    ("pace/vc-exact_005.gr", [200, 798, 1]),
];

#[test]
fn every_file_has_its_known_counts() {
    let Some(folder) = public_data("") else { return };
    for (name, expected) in FILES {
        let dataset = Reader::default().read(folder.join(name)).unwrap();
        let graph = dataset.graph();
        let found = [graph.vertex_count(), graph.edge_count(), graph.components().0];
        assert_eq!(found, expected, "{name}");
    }
}

#[test]
fn the_iowa_shapefile_is_the_iowa_graph() {
    let Some(folder) = public_data("") else { return };
    let reader = Reader::default().with_counts(["PRES16D", "PRES16R"]).with_size("TOTPOP");
    let map = reader.read(folder.join("shapes/IA_counties")).unwrap();
    let graph = reader.read(folder.join("graphs/IA_counties.json")).unwrap();
    assert_eq!(map.draft(), graph.draft());
    let queen = reader.with_adjacency(Adjacency::Queen).read(folder.join("shapes/IA_counties"));
    assert_eq!(queen.unwrap().graph().edge_count(), 294);
}

#[test]
fn the_sids_polygons_touch_as_their_gal_file_says() {
    let Some(folder) = public_data("") else { return };
    let map = folder.join("shapes/sids2");
    let reader = Reader::default();
    let listed = reader.clone().with_edges(map.join("sids2.gal")).read(&map).unwrap();
    assert_eq!(edges(reader.read(&map).unwrap().graph()), edges(listed.graph()));
}

#[test]
fn montreal_joins_its_votes_by_feature_id() {
    let Some(folder) = public_data("") else { return };
    let reader = Reader::default().with_join(folder.join("shapes/montreal_election.csv"));
    let reader = reader.with_counts(["Coderre", "Bergeron", "Joly"]);
    let map = folder.join("shapes/montreal_election.geojson");
    let summed = reader.read(&map).unwrap();
    let stated = reader.with_size("total").with_join_id("district_id").read(&map).unwrap();
    let facts = |graph| (ids(graph), counts(graph), sizes(graph));
    assert_eq!(facts(summed.graph()), facts(stated.graph()));
}

#[test]
fn daves_downloads_are_read_as_they_come() {
    let Some(folder) = public_data("") else { return };
    let file = |name: &str| folder.join(format!("downloads/{name}_MD.v06.zip"));
    let nested =
        Reader::default().with_counts(["datasets.E_20_PRES.Dem", "datasets.E_20_PRES.Rep"]);
    let nested = nested.with_size("datasets.T_20_CENS.Total").read(file("Geojson")).unwrap();
    let joined = Reader::default()
        .with_counts(["E_20_PRES_Dem", "E_20_PRES_Rep"])
        .with_size("T_20_CENS_Total");
    let joined = joined.with_join(file("Election_Data")).with_join(file("Demographic_Data"));
    let joined = joined.read(file("Geojson")).unwrap();
    assert_eq!([nested.graph().vertex_count(), nested.graph().edge_count()], [2042, 5653]);
    assert_eq!(counts(nested.graph()), counts(joined.graph()));
    assert_eq!(sizes(nested.graph()), sizes(joined.graph()));

    let reader = Reader::default().with_edges(folder.join("large/CA_2020_graph.json"));
    let california = reader.read(folder.join("large/CA_2020_data.csv")).unwrap();
    assert_eq!(
        [california.graph().vertex_count(), california.graph().edge_count()],
        [25_607, 69_384]
    );
}
