package dev.beltrami.data.internal.hdf;

import io.jhdf.AttributeImpl;
import io.jhdf.Constants;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.HdfFile;
import io.jhdf.LocalHeap;
import io.jhdf.ObjectHeader;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.dataset.DatasetLoader;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.ObjectHeaderContinuationMessage;
import io.jhdf.object.message.SymbolTableMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A group or a dataset. It is read by its address, so that a fault in another does not block it.
 */
public final class HdfObject {
  private static final int SOFT_LINK = 2;

  private final HdfFile file;
  private final HdfBackingStorage storage;
  private final ObjectHeader header;

  public HdfObject(HdfFile file, long address) {
    this.file = file;
    storage = file.getHdfBackingStorage();
    header = ObjectHeader.readObjectHeader(storage, address);
  }

  public boolean isDataset() {
    return header.hasMessageOfType(DataSpaceMessage.class);
  }

  public Dataset dataset(String name) {
    return DatasetLoader.createDataset(storage, header, name, file);
  }

  /**
   * The addresses of a group's members, by name. Soft and external links are left out: they could
   * lead to other files, or round in a circle.
   */
  public Map<String, Long> members() {
    Map<String, Long> members = new LinkedHashMap<>();
    for (SymbolTableMessage table : header.getMessagesOfType(SymbolTableMessage.class)) {
      ByteBuffer names = new LocalHeap(storage, table.getLocalHeapAddress()).getDataBuffer();
      for (long node :
          BTreeV1.createGroupBTree(storage, table.getBTreeAddress()).getChildAddresses()) {
        for (SymbolTableEntry entry :
            new GroupSymbolTableNode(storage, node).getSymbolTableEntries()) {
          if (entry.getCacheType() != SOFT_LINK) {
            members.put(
                Utils.readUntilNull(names.position(entry.getLinkNameOffset())),
                entry.getObjectHeaderAddress());
          }
        }
      }
    }
    header
        .getMessagesOfType(LinkMessage.class)
        .forEach(link -> add(members, link, this::rawHeader));
    for (LinkInfoMessage dense : header.getMessagesOfType(LinkInfoMessage.class)) {
      if (dense.getBTreeNameIndexAddress() != Constants.UNDEFINED_ADDRESS) {
        ObjectHeap heap = new ObjectHeap(storage, dense.getFractalHeapAddress());
        for (LinkNameForIndexedGroupRecord record :
            new BTreeV2<LinkNameForIndexedGroupRecord>(storage, dense.getBTreeNameIndexAddress())
                .getRecords()) {
          ByteBuffer message = heap.get(record.getId());
          add(
              members,
              LinkMessage.fromBuffer(message, storage.getSuperblock()),
              () -> Stream.of(message.rewind()));
        }
      }
    }
    return members;
  }

  /**
   * NetCDF declares names as ASCII and stores UTF-8 in them, whose bytes jHDF replaces. They are
   * found again in the raw message, where the name comes just before the address.
   */
  private static void add(
      Map<String, Long> members, LinkMessage link, Supplier<Stream<ByteBuffer>> raw) {
    if (link.getLinkType() != LinkMessage.LinkType.HARD) {
      return;
    }
    String name = link.getLinkName();
    long address = link.getHardLinkAddress();
    if (name.contains("\uFFFD")) {
      Pattern pattern =
          Pattern.compile(
              Pattern.quote(name).replace("\uFFFD", "\\E[\\x80-\\xff]\\Q")
                  + "(?=\\x%02x\\x%02x\\x%02x)"
                      .formatted(address & 255, (address >> 8) & 255, (address >> 16) & 255));
      name =
          raw.get()
              .flatMap(
                  bytes -> pattern.matcher(StandardCharsets.ISO_8859_1.decode(bytes)).results())
              .map(
                  found ->
                      new String(
                          found.group().getBytes(StandardCharsets.ISO_8859_1),
                          StandardCharsets.UTF_8))
              .findFirst()
              .orElse(name);
    }
    members.put(name, address);
  }

  /** Bytes that contain the messages of the header. */
  private Stream<ByteBuffer> rawHeader() {
    long room = storage.size() - storage.getUserBlockSize() - header.getAddress();
    return Stream.concat(
        Stream.of(HdfBlock.read(storage, header.getAddress(), Math.min(1 << 16, room))),
        header.getMessagesOfType(ObjectHeaderContinuationMessage.class).stream()
            .map(more -> HdfBlock.read(storage, more.getOffset(), more.getLength())));
  }

  /** The attributes with the wanted names that are not empty. */
  public Map<String, Attribute> attributes(Predicate<String> wanted) {
    List<AttributeMessage> messages =
        new ArrayList<>(header.getMessagesOfType(AttributeMessage.class));
    for (AttributeInfoMessage dense : header.getMessagesOfType(AttributeInfoMessage.class)) {
      if (dense.getFractalHeapAddress() != Constants.UNDEFINED_ADDRESS) {
        ObjectHeap heap = new ObjectHeap(storage, dense.getFractalHeapAddress());
        for (AttributeNameForIndexedAttributesRecord record :
            new BTreeV2<AttributeNameForIndexedAttributesRecord>(
                    storage, dense.getAttributeNameBTreeAddress())
                .getRecords()) {
          ByteBuffer message = heap.get(record.getHeapId());
          if (wanted.test(name(message))) {
            messages.add(new AttributeMessage(message, storage, record.getFlags()));
          }
        }
      }
    }
    Map<String, Attribute> attributes = new HashMap<>();
    messages.stream()
        .filter(message -> wanted.test(message.getName()) && message.getDataBuffer() != null)
        .forEach(
            message ->
                attributes.put(message.getName(), new AttributeImpl(storage, file, message)));
    return attributes;
  }

  /** Of an attribute's message, without parsing its type, which jHDF may not know. */
  private static String name(ByteBuffer message) {
    return StandardCharsets.UTF_8
        .decode(
            message.slice(message.get(0) == 3 ? 9 : 8, (int) HdfBlock.number(message, 2, 2) - 1))
        .toString();
  }
}
